namespace CovFlow.Stages;

/// <summary>One solved spectrum of a cone, and its share of the field at each distance.</summary>
internal sealed record BlendedSpectrum(GaussianModes Modes, RadialScaling Weight);

/// <summary>Makes the Gaussian field of a cone whose slices in redshift share their phases and each have their own spectrum.</summary>
/// <remarks>
/// A slice's mode amplitudes are interpolated between those of a few solved spectra, so its field is the same blend of their fields.
/// The number of transforms is then that of the spectra, however many slices there are.
/// </remarks>
internal sealed class SliceBlend(GridLease field, Pending<BlendedSpectrum[]> spectra) : IStep
{
    private readonly GridLease partOfField = field with { Name = $"part of {field.Name}" };

    public void Reserve(WorkspacePlan plan) => plan.Use(field, partOfField);

    public void Run(Realisation realisation)
    {
        Grid<float> part = partOfField.In(realisation);
        foreach (var (index, (modes, weight)) in spectra.Value.Index())
        {
            modes.Fill(realisation, part);
            GridFft<float>.Inverse(part, realisation.Team);
            weight.Apply(part, field.In(realisation), accumulate: index > 0, realisation.Team);
        }
    }
}
