namespace CovFlow.Stages;

/// <summary>Makes the Gaussian field of a cone whose shells share their phases and each have their own spectrum.</summary>
/// <remarks>
/// A shell's mode amplitudes are interpolated between those of a few solved spectra, so its field is the same blend of their fields.
/// The number of transforms is then that of the spectra, however many shells there are.
/// </remarks>
internal sealed class ShellBlend(IReadOnlyList<(DrawModes Draw, RadialScaling Weight)> spectra) : IStep
{
    public void Run(Realisation realisation)
    {
        Grid<float> part = realisation.Workspace.Grid(Workspace.Scratch(0), realisation.Box.Size);
        foreach (var (index, (draw, weight)) in spectra.Index())
        {
            draw.Fill(realisation, part);
            GridFft<float>.Inverse(part, realisation.Team);
            weight.Apply(part, realisation.Field, accumulate: index > 0, realisation.Team);
        }
    }
}
