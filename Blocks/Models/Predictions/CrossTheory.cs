namespace CovFlow.Models;

/// <summary>Two tracers whose densities are transforms of Gaussian fields with the same random modes.</summary>
/// <param name="Power">The cross-spectrum of the two densities on the grid.</param>
internal sealed record CrossTheory(Theory First, Theory Second, Octant Power)
{
    /// <summary>n! must stay within the range of a double.</summary>
    private const int Terms = 160;

    /// <summary>
    /// Mehler's series for two maps, ξ = Σ n! cₙ c′ₙ ρⁿ, where ρ correlates the Gaussian fields, whose cross-spectrum is √(G G′).
    /// </summary>
    /// <returns>It passes to the caller.</returns>
    public static Octant PowerOf(FieldModel first, FieldModel second, Team team)
    {
        double[] a = Orthonormal(first.Map), b = Orthonormal(second.Map);
        double norm = 1 / (first.Map.GaussianVariance * second.Map.GaussianVariance);
        Octant power = first.GaussianPower.Clone(team);
        power.ForRows(team, (x, z, row) =>
        {
            Span<double> other = second.GaussianPower.Row(x, z);
            for (int y = 0; y < row.Length; y++)
                row[y] = Math.Sqrt(norm * row[y] * other[y]);
        });
        first.Box.ToCorrelation(power, team);
        power.ForRows(team, (_, _, row) =>
        {
            foreach (ref double value in row)
                value = Series(a, b, Math.Clamp(value, -1, 1));
        });
        first.Box.ToPower(power, team);
        return power;
    }

    /// <summary>Writes rows of √(PP′): the cross-spectrum of two fields that are wholly correlated.</summary>
    public static OctantRowAction GeometricMean(OctantRowAction first, OctantRowAction second) => (x, z, row) =>
    {
        Span<double> other = stackalloc double[row.Length];
        first(x, z, row);
        second(x, z, other);
        for (int y = 0; y < row.Length; y++)
            row[y] = Math.Sqrt(Math.Max(0, row[y] * other[y]));
    };

    /// <summary>
    /// √(PˢP′ˢ) of the two streaming models, less the part of √(PP′) that the two densities do not share in real space. On large
    /// scales it is Kaiser's (b + fμ²)(b′ + fμ²) P.
    /// </summary>
    public OctantRowAction InRedshiftSpace(OctantRowAction inRealSpace, int extent)
    {
        OctantRowAction moving = GeometricMean(First.ObservedPower(extent)!, Second.ObservedPower(extent)!);
        OctantRowAction atRest = GeometricMean(First.ObjectPower(extent)!, Second.ObjectPower(extent)!);
        double variance = (First.RedshiftSpace!.RandomVariance + Second.RedshiftSpace!.RandomVariance) / 2;
        return (x, z, row) =>
        {
            Span<double> whole = stackalloc double[row.Length], shared = stackalloc double[row.Length];
            moving(x, z, row);
            atRest(x, z, whole);
            inRealSpace(x, z, shared);
            double damping = Math.Exp(-Math.Pow(First.Box.AlongZ(z), 2) * variance);
            for (int y = 0; y < row.Length; y++)
                row[y] -= damping * (whole[y] - shared[y]);
        };
    }

    /// <summary>cₙ √n!. The last stands for all later terms, so that the squares add up to the variance.</summary>
    private static double[] Orthonormal(LocalMap map)
    {
        double[] terms = new double[Terms + 2];
        for (int n = 1; n <= Terms; n++)
            terms[n] = map.Hermite(n) * Math.Sqrt(MathNet.Numerics.SpecialFunctions.Factorial(n));
        terms[^1] = Math.Sqrt(Math.Max(0, map.Moments.Variance - terms.Sum(term => term * term)));
        return terms;
    }

    private static double Series(double[] a, double[] b, double rho)
    {
        double sum = 0, power = rho, negligible = 1e-16 * Math.Abs(rho);
        for (int n = 1; n < a.Length && Math.Abs(power) > negligible; n++)
        {
            sum += a[n] * b[n] * power;
            power *= rho;
        }

        return sum;
    }
}
