namespace CovFlow.Models;

/// <summary>A kick, v ← Keep · v + Pull · A, and then a drift, x ← x + Drift · v. Here v = dx/dD, and ∇·A = −δ.</summary>
internal readonly record struct TimeStep(double Keep, double Pull, double Drift);

/// <summary>The BullFrog integrator (Rampf, List &amp; Hahn 2025): drift, kick, drift, in even steps of the linear growth D.</summary>
/// <remarks>Each kick is weighted so that the step is exact to second order in perturbation theory, however long it is.</remarks>
internal sealed class TimeSteps
{
    /// <summary>
    /// The rms of the linear δ in a cell when the steps take over from perturbation theory: few cells have yet collapsed.
    /// </summary>
    /// <remarks>An earlier start only gives the lattice's own force errors longer to grow (Michaux et al. 2021).</remarks>
    private const double StartingContrast = 1.0 / 3;

    private const double LatestStart = 0.5;

    /// <param name="redshift">Where the steps end, and D is 1.</param>
    /// <param name="cellVariance">That of the linear δ at their end.</param>
    public TimeSteps(Cosmology cosmology, double redshift, double cellVariance, int count)
    {
        var second = new SecondOrderGrowth(cosmology, redshift);
        Start = Math.Min(LatestStart, StartingContrast / Math.Sqrt(cellVariance));
        Width = (1 - Start) / count;
        var steps = new TimeStep[count];
        for (int step = 0; step < count; step++)
        {
            double before = Start + (step * Width), middle = before + (Width / 2), after = before + Width;
            double driftedGrowth = second.At(before) + (second.Slope(before) * Width / 2);
            double secondOrderForce = (driftedGrowth / middle) - middle;
            double keep = (second.Slope(after) - secondOrderForce) / (second.Slope(before) - secondOrderForce);

            // A step's last half drift and the next one's first are made as one.
            steps[step] = new(keep, (1 - keep) / middle, step == count - 1 ? Width / 2 : Width);
        }

        All = steps;
    }

    /// <summary>D before the first step.</summary>
    public double Start { get; }

    /// <summary>The change of D in a step.</summary>
    public double Width { get; }

    /// <summary>They follow a drift of half a step from <see cref="Start"/>.</summary>
    public IReadOnlyList<TimeStep> All { get; }
}
