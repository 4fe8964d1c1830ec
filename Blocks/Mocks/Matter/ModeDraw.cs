namespace CovFlow.Mocks;

/// <summary>How a campaign draws its Gaussian modes. All its fields share their random numbers.</summary>
internal sealed record ModeDraw(Box Box, bool FixedAmplitude = false, bool Paired = false)
{
    /// <summary>What each spectrum that is drawn keeps for the whole run.</summary>
    public long Bytes => ModeAmplitudes.BytesFor(Box.Shape);

    public ModeAmplitudes AmplitudesOf(Octant power, SetUp setUp) => setUp.Keep(new ModeAmplitudes(power, Box.Volume, setUp.Team));

    public GaussianModes ModesOf(ModeAmplitudes amplitudes) => new(amplitudes, FixedAmplitude, Paired);

    public GaussianModes ModesOf(Octant power, SetUp setUp) => ModesOf(AmplitudesOf(power, setUp));

    /// <summary>The stages from nothing to the Gaussian field of a model.</summary>
    public Stage[] StagesFor(GridLease field, Pending<FieldModel> model, Recipe recipe)
    {
        recipe.SharedBytes += Bytes;
        Pending<GaussianModes> modes = recipe.Later(setUp => ModesOf(model.Value.GaussianPower, setUp));
        return [new("draw modes", new DrawModes(field, modes)), new("inverse FFT", new InverseTransform(field))];
    }
}
