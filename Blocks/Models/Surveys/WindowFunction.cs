namespace CovFlow.Models;

/// <summary>
/// Q_L(s), the multipoles about the line of sight to x of ∫ W(x) W′(x + s) d³x for W = n̄w, with Q₀(0) = 1 (Wilson et al. 2017).
/// </summary>
/// <param name="Separations">Rising from 0 to where the window ends, in Mpc/h.</param>
/// <param name="Values">For L = 0, 2, … 8.</param>
/// <param name="Points">Places in the survey, with weights that add up to 1 and follow W W′.</param>
internal sealed record WindowFunction(double[] Separations, double[][] Values, (Point Place, double Weight)[] Points)
{
    public const int Poles = 5;

    public double Furthest => Separations[^1];

    /// <summary>The window with each survey in turn at the end that the line of sight goes to.</summary>
    public WindowFunction MeanWith(WindowFunction reversed) =>
        this with { Values = [.. Values.Zip(reversed.Values, (own, other) => own.Zip(other, (a, b) => (a + b) / 2).ToArray())] };
}
