namespace CovFlow.Models;

/// <param name="RedshiftPower">That of the <see cref="StreamingModel"/>, made when first asked for.</param>
/// <param name="Kaiser">Writes rows of (√P + μ² √P_θθ)² for the input spectra.</param>
/// <param name="RandomVariance">That of the random part of v_z/(aH), over objects.</param>
/// <param name="GreatestK">
/// Up to this the model is good to 1% of the monopole, as it is at separations beyond <paramref name="LeastR"/>.
/// </param>
internal sealed record RedshiftSpaceTheory(
    Func<Octant> RedshiftPower, OctantRowAction Kaiser, double RandomVariance, double GreatestK, double LeastR)
{
    // These limits were found against campaigns with cells of 5 to 20 Mpc/h. The uneven shift is the part of the random one that
    // depends on density, √α σ, which the model leaves out.
    private const double GreatestKTimesCoherentShift = 0.35, GreatestKTimesUnevenShift = 0.07;
    private const double LeastRInCells = 4, LeastRInCoherentShifts = 6, LeastRInUnevenShifts = 20;

    public static RedshiftSpaceTheory Of(Theory theory, VelocityTheory velocities, Func<Octant> redshiftPower, Team team)
    {
        Box box = theory.Box;
        double coherentShift = Math.Sqrt(VelocityMoments.ShiftVariance(velocities.Divergence, box, team));
        double unevenShift = Math.Sqrt(velocities.Alpha * velocities.RandomVariance);
        double[] greatestK = [box.Nyquist / 2, GreatestKTimesCoherentShift / coherentShift, GreatestKTimesUnevenShift / unevenShift];
        double[] leastR = [LeastRInCells * box.Spacing, LeastRInCoherentShifts * coherentShift, LeastRInUnevenShifts * unevenShift];
        return new(redshiftPower, Kaiser, velocities.RandomVariance, greatestK.Min(), leastR.Max());

        void Kaiser(int x, int z, Span<double> row)
        {
            Span<double> theta = stackalloc double[row.Length];
            theory.Table(x, z, row);
            velocities.Table(x, z, theta);
            for (int y = 0; y < row.Length; y++)
            {
                row[y] = Math.Pow(Math.Sqrt(row[y]) + (box.MuSquared(x, y, z) * Math.Sqrt(theta[y])), 2);
            }
        }
    }
}
