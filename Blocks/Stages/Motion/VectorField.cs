namespace CovFlow.Stages;

/// <summary>Vector fields, as a grid for each component.</summary>
internal static class VectorField
{
    /// <summary>Makes the last so many of the components x, y and z, from the modes of the divergence in the last grid.</summary>
    public static void FromDivergence(Box box, Grid<float>[] components, Team team, double scale = 1)
    {
        foreach (var (index, component) in components.Index())
        {
            ModeFilter.InverseDivergence(box, (Axis)(index + 3 - components.Length), scale).Apply(components[^1], component, team);
            GridFft<float>.Inverse(component, team);
        }
    }
}
