namespace CovFlow.Models;

/// <summary>Σ_q P(q) P(q + k₁) P(q − k₂)/V, averaged over each bin's triangles (Baratta et al. 2020, Eq. C.13).</summary>
/// <remarks>
/// It is no convolution, so it is sampled, to about 0.5%, with a fixed seed. One of the three lines of the loop is drawn in proportion
/// to its power, and the weight allows for any of them having been (Veach &amp; Guibas 1995), so no sample can dominate.
/// </remarks>
/// <param name="window">Multiplies each leg, along each axis.</param>
internal sealed class TriangleLoop(Octant power, Box box, Triangles triangles, double[][] window)
{
    private const int SamplesABin = 40_000, PoolSize = 1 << 18;

    public double[] Average(Team team)
    {
        var (pool, total) = DrawByPower();
        Mode[][] bands = ListBands();
        double[] means = new double[triangles.Bins.Count];
        team.For(means.Length, (bin, _) =>
        {
            var (i, j, l) = triangles.Bins[bin];
            var random = new Random(bin);
            double sum = 0;
            for (int accepted = 0; accepted < SamplesABin;)
            {
                Mode first = DrawFrom(bands[i], random), third = DrawFrom(bands[l], random), second = -(first + third);
                if (triangles.BandOf(second.X, second.Y, second.Z) != j)
                    continue;
                Mode q = pool[random.Next(PoolSize)] + ((accepted++ % 3) switch { 0 => default, 1 => -first, _ => second });
                double a = Power(q), b = Power(q + first), c = Power(q + -second);
                sum += Window(first) * Window(second) * Window(third) * 3 * a * b * c / (a + b + c);
            }

            means[bin] = total * sum / SamplesABin / box.Volume;
        });
        return means;
    }

    private double Power(Mode m) => power.Folded(m.X, m.Y, m.Z);

    private double Window(Mode m) => window[0][Math.Abs(m.X)] * window[1][Math.Abs(m.Y)] * window[2][Math.Abs(m.Z)];

    private static Mode DrawFrom(Mode[] modes, Random random) => modes[random.Next(modes.Length)];

    /// <summary>Each band's modes or, where there are too many, a fair sample of them.</summary>
    private Mode[][] ListBands()
    {
        var random = new Random(0);
        return [.. Enumerable.Range(0, triangles.Bands).Select(ModesIn)];

        Mode[] ModesIn(int band)
        {
            GridShape reach = triangles.ReachOf(band), span = GridShape.Of(axis => (2 * reach[axis]) + 1);
            List<Mode> modes = [];
            for (long trial = 0; trial < Math.Min(span.Cells, PoolSize); trial++)
            {
                long n = span.Cells <= PoolSize ? trial : random.NextInt64(span.Cells);
                int x = (int)(n % span.X) - reach.X, y = (int)(n / span.X % span.Y) - reach.Y, z = (int)(n / span.X / span.Y) - reach.Z;
                if (triangles.BandOf(x, y, z) == band)
                    modes.Add(new(x, y, z));
            }

            return [.. modes];
        }
    }

    /// <summary>Modes at even steps of the cumulative power, and the total.</summary>
    private (Mode[] Pool, double Total) DrawByPower()
    {
        using var one = new Team(1);
        double total = power.Sum(one), sum = 0;
        var random = new Random(0);
        List<Mode> pool = [];
        power.ForRows(one, (x, z, row) =>
        {
            for (int y = 0; y < row.Length; y++)
            {
                sum += power.Copies(x, y, z) * row[y];
                while ((pool.Count + 0.5) * total < sum * PoolSize)
                    pool.Add(new Mode(x * Sign(), y * Sign(), z * Sign()));
            }
        });
        return ([.. pool], total);

        int Sign() => (2 * random.Next(2)) - 1;
    }

    private readonly record struct Mode(int X, int Y, int Z)
    {
        public static Mode operator +(Mode a, Mode b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

        public static Mode operator -(Mode a) => new(-a.X, -a.Y, -a.Z);
    }
}
