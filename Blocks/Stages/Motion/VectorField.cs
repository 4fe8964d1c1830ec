namespace CovFlow.Stages;

/// <summary>Vector fields, as a grid for each component.</summary>
internal static class VectorField
{
    /// <summary>Makes the last so many of the components x, y and z, from the modes of the divergence in the last grid.</summary>
    /// <param name="windowOrder">That of a B-spline window to divide out.</param>
    public static void FromDivergence(Box box, Grid<float>[] components, Team team, double scale = 1, int windowOrder = 0)
    {
        foreach (var (index, component) in components.Index())
        {
            var filter = ModeFilter.InverseDivergence(box, (Axis)(index + 3 - components.Length), scale) with { OverWindow = windowOrder };
            filter.Apply(components[^1], component, team);
            GridFft<float>.Inverse(component, team);
        }
    }
}
