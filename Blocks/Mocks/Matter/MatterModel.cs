namespace CovFlow.Mocks;

/// <summary>A model of the matter. Its stages leave δ in the field and, if it moves the matter, a <see cref="Motion"/>.</summary>
internal abstract class MatterModel(InputSpectrum input)
{
    public InputSpectrum Input => input;

    public Box Box => input.Spectrum.Box;

    /// <summary>Its name and revision in a ledger.</summary>
    public abstract Feature Feature { get; }

    /// <summary>Where it leaves δ: in the campaign's field, unless it is a further tracer's density.</summary>
    public GridLease Field { get; init; } = GridLease.Field(input.Spectrum.Box);

    /// <summary>Adds its stages, and a set-up that starts <see cref="SetUp.Theory"/>.</summary>
    public abstract void AddTo(Recipe recipe);
}
