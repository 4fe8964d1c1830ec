namespace CovFlow.Models;

/// <summary>The theories of several tracers and of their pairs. It owns the cross-spectra, which are made when first asked for.</summary>
internal sealed class TracerTheories(IReadOnlyList<Theory> each, Team team) : IDisposable
{
    private readonly Dictionary<(int, int), Theory> pairs = [];

    public IReadOnlyList<Theory> Each => each;

    /// <summary>That of the spectrum between two tracers, in either order, or of one tracer's own.</summary>
    public Theory Between(int a, int b)
    {
        if (a == b)
            return each[a];
        (a, b) = (Math.Min(a, b), Math.Max(a, b));
        return pairs.TryGetValue((a, b), out Theory? known) ? known : pairs[(a, b)] = Cross(each[a], each[b]);
    }

    /// <summary>
    /// ⟨Tᵃᶜ Tᵇᵈ + Tᵃᵈ Tᵇᶜ⟩/modes between the spectra ab and cd in a shell, where T is the power with the shot noise of a tracer's own.
    /// </summary>
    /// <returns>By rising place in the matrix of all pairs' shells; null unless every tracer has a prediction.</returns>
    public (long Place, double Value)[]? GaussianCovariance(Shells shells)
    {
        if (each.Any(theory => theory.InterpolationOrder == 0))
            return null;
        (int A, int B)[] blocks = AngularTheory.Pairs(each.Count);
        long count = shells.Count, side = blocks.Length * count;
        double[] modes = shells.Modes(team);
        Dictionary<((int, int), (int, int)), double[]> products = [];
        List<(long Place, double Value)> entries = [];
        foreach (var (row, (a, b)) in blocks.Index())
        {
            foreach (var (column, (c, d)) in blocks.Index())
            {
                double[] straight = MeanProduct((a, c), (b, d)), crossed = MeanProduct((a, d), (b, c));
                for (int i = 0; i < count; i++)
                    entries.Add(((((row * count) + i) * side) + (column * count) + i, (straight[i] + crossed[i]) / modes[i]));
            }
        }

        return [.. entries.OrderBy(entry => entry.Place)];

        double[] MeanProduct((int A, int B) first, (int A, int B) second)
        {
            (int A, int B)[] key = [Rising(first), Rising(second)];
            Array.Sort(key);
            if (!products.TryGetValue((key[0], key[1]), out double[]? product))
                products[(key[0], key[1])] = product = AverageProduct(shells, key[0], key[1]);
            return product;
        }

        static (int A, int B) Rising((int A, int B) pair) => (Math.Min(pair.A, pair.B), Math.Max(pair.A, pair.B));
    }

    public void Dispose()
    {
        foreach (Theory pair in pairs.Values)
            pair.Cross?.Power.Dispose();
    }

    private double[] AverageProduct(Shells shells, (int A, int B) first, (int A, int B) second)
    {
        OctantRowAction left = Between(first.A, first.B).ObjectPower(shells.Extent)!;
        OctantRowAction right = Between(second.A, second.B).ObjectPower(shells.Extent)!;
        double leftNoise = Noise(first), rightNoise = Noise(second);
        return shells.Average(team, (x, z, row) =>
        {
            Span<double> other = stackalloc double[row.Length];
            left(x, z, row);
            right(x, z, other);
            for (int y = 0; y < row.Length; y++)
                row[y] = (row[y] + leftNoise) * (other[y] + rightNoise);
        });

        double Noise((int A, int B) pair) => pair.A == pair.B ? 1 / each[pair.A].Density : 0;
    }

    private Theory Cross(Theory first, Theory second)
    {
        bool areSampled = first.InterpolationOrder > 0 && second.InterpolationOrder > 0;
        Theory pair = first with
        {
            Table = CrossTheory.GeometricMean(first.Table, second.Table),
            InterpolationOrder = areSampled ? first.InterpolationOrder : 0,
            Cross = areSampled ? new(first, second, CrossTheory.PowerOf(first.Field, second.Field, team)) : null,
            RedshiftSpace = null,
        };
        if (!areSampled || (first.RedshiftSpace, second.RedshiftSpace) is not ({ } one, { } other))
            return pair;
        return pair with
        {
            RedshiftSpace = one with
            {
                Kaiser = CrossTheory.GeometricMean(one.Kaiser, other.Kaiser),
                GreatestK = Math.Min(one.GreatestK, other.GreatestK),
                LeastR = Math.Max(one.LeastR, other.LeastR),
            },
        };
    }
}
