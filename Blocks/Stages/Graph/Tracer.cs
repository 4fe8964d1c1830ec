namespace CovFlow.Stages;

/// <summary>The noise that discreteness adds to a set of objects' correlations, and that estimators therefore subtract.</summary>
internal enum NoiseModel
{
    /// <summary>1/n̄: each object is drawn independently of the others.</summary>
    Poisson,

    /// <summary>None, as for particles that start on a lattice.</summary>
    None,
}

/// <summary>One set of objects in a realisation.</summary>
/// <param name="Index">From 0. It keys the tracer's random streams.</param>
internal sealed record Tracer(int Index, string Name, NoiseModel Noise = NoiseModel.Poisson)
{
    /// <summary>The tracer of a campaign or a file that has only one.</summary>
    public static Tracer Only { get; } = new(0, "objects");

    /// <summary>
    /// For particles that a survey keeps with some chance p: the mean of 1 − p, which gives them that share of Poisson noise.
    /// </summary>
    public double ThinnedShare { get; init; }

    /// <summary>Its white noise, over 1/n̄.</summary>
    public double NoiseShare => Noise == NoiseModel.Poisson ? 1 : ThinnedShare;

    /// <summary>What was done about shot noise, for the head of a summary.</summary>
    public string NoiseNote => Noise == NoiseModel.Poisson ? "less shot noise" : "with no shot noise subtracted";

    public ObjectsOf Objects => new(this);
}
