using System.Numerics.Tensors;

namespace CovFlow.Models;

/// <summary>
/// What a mask w does to a spectrum: the mean pseudo-C_ℓ of w (δ − δ̄), where δ̄ is the mean under the mask (Hivon et al. 2002).
/// </summary>
internal sealed class MaskCoupling
{
    /// <summary>Taking off δ̄ is allowed for up to this ℓ; beyond, the mask has too little power for it to matter.</summary>
    private const int MeanLmax = 64;

    private readonly Healpix grid;
    private readonly float[] mask, otherMask;
    private readonly Team team;

    /// <param name="lmax">The highest ℓ of the mask's own spectrum.</param>
    /// <param name="otherMask">That of the second map of a cross-spectrum, if it differs.</param>
    public MaskCoupling(Healpix grid, float[] mask, int lmax, Team team, float[]? otherMask = null)
    {
        (this.grid, this.mask, this.otherMask, this.team) = (grid, mask, otherMask ?? mask, team);
        var analysis = new HarmonicAnalysis(grid, lmax);
        Spectrum = analysis.Run(Reader(mask), team, own => CrossSpectrum(analysis, own, otherMask));
    }

    /// <summary>W_ℓ.</summary>
    public double[] Spectrum { get; }

    /// <summary>Masking multiplies the correlation function by the mask's own, and a Gauss rule takes the product back exactly.</summary>
    public double[] Apply(double[] spectrum, int lmax)
    {
        (double Node, double Weight)[] rule = Legendre.Rule(((spectrum.Length + Spectrum.Length + lmax) / 2) + 1);
        double[] field = Multiplicities(spectrum), window = Multiplicities(Spectrum), coupled = new double[lmax + 1];
        double[] legendre = new double[Math.Max(lmax + 1, Math.Max(field.Length, window.Length))];
        foreach (var (node, weight) in rule)
        {
            Legendre.Fill(node, legendre);
            double product = TensorPrimitives.Dot<double>(field, legendre.AsSpan(0, field.Length))
                * TensorPrimitives.Dot<double>(window, legendre.AsSpan(0, window.Length));
            TensorPrimitives.MultiplyAdd(legendre.AsSpan(0, lmax + 1), 2 * Math.PI * weight * product, coupled, coupled);
        }

        double[] change = MeanRemoval(spectrum, Math.Min(MeanLmax, lmax));
        return [.. coupled.Select((value, l) => value + (l < change.Length ? change[l] : 0))];
    }

    /// <summary><see cref="Apply"/> as a matrix: a row for each weighted sum of its results, and a column for each ℓ′ from 0.</summary>
    /// <param name="sums">By rising ℓ: the first ℓ of each, and the weights from there on.</param>
    public double[][] Windows(IReadOnlyList<(int First, double[] Weights)> sums, int theoryLmax)
    {
        const int NodesAtOnce = 16;
        int lmax = sums[^1].First + sums[^1].Weights.Length - 1;
        double[] window = Multiplicities(Spectrum);
        double[][] rows = [.. sums.Select(_ => new double[theoryLmax + 1])];
        double[][] legendre = [.. Enumerable.Range(0, NodesAtOnce).Select(_ => new double[Math.Max(theoryLmax + 1, window.Length)])];
        double[] factors = new double[NodesAtOnce];
        foreach (var nodes in Legendre.Rule(((theoryLmax + 1 + Spectrum.Length + lmax) / 2) + 1).Chunk(NodesAtOnce))
        {
            foreach (var (i, (node, weight)) in nodes.Index())
            {
                Legendre.Fill(node, legendre[i]);
                factors[i] = 2 * Math.PI * weight * TensorPrimitives.Dot<double>(window, legendre[i].AsSpan(0, window.Length));
            }

            team.For(rows.Length, (row, _) =>
            {
                var (first, weights) = sums[row];
                for (int i = 0; i < nodes.Length; i++)
                {
                    double factor = factors[i] * TensorPrimitives.Dot<double>(weights, legendre[i].AsSpan(first, weights.Length));
                    TensorPrimitives.MultiplyAdd<double>(legendre[i].AsSpan(0, theoryLmax + 1), factor, rows[row], rows[row]);
                }
            });
        }

        rows = [.. rows.Select(Multiplicities)];
        double[,] change = MeanRemovalOf(mask, otherMask, theoryLmax);
        AddHalf(change, sums, rows);
        AddHalf(otherMask == mask ? change : MeanRemovalOf(otherMask, mask, theoryLmax), sums, rows);
        return rows;
    }

    private static double[] Multiplicities(double[] values) => [.. values.Select((value, l) => ((2 * l) + 1) * value / (4 * Math.PI))];

    private static void AddHalf(double[,] change, IReadOnlyList<(int First, double[] Weights)> sums, double[][] rows)
    {
        int size = change.GetLength(0);
        foreach (var ((first, weights), row) in sums.Zip(rows))
        {
            for (int l = first; l < Math.Min(size, first + weights.Length); l++)
            {
                for (int source = 0; source < size; source++)
                    row[source] += weights[l - first] * change[l, source] / 2;
            }
        }
    }

    private static double Area(Healpix grid, float[] map) => grid.PixelArea * map.Sum(value => (double)value);

    private static PixelReader Reader(float[] map) => (first, values) =>
        TensorPrimitives.ConvertTruncating<float, double>(map.AsSpan(first, values.Length), values);

    /// <summary>⟨δ̄δ̄′⟩ W_ℓ − X_ℓ − X′_ℓ, where X is the cross-spectrum of w with w′f, and f(n) = ⟨δ′(n) δ̄⟩.</summary>
    private double[] MeanRemoval(double[] spectrum, int lmax)
    {
        double[] first = MeanRemoval(mask, otherMask, spectrum);
        double[] second = otherMask == mask ? first : MeanRemoval(otherMask, mask, spectrum);
        return [.. first.Zip(second, (a, b) => (a + b) / 2).Take(lmax + 1)];
    }

    /// <summary>⟨δ̄δ̄′⟩ W_ℓ − 2 X_ℓ.</summary>
    private double[] MeanRemoval(float[] averaged, float[] other, double[] spectrum)
    {
        var (coarse, analysis) = Coarsen(spectrum.Length - 1);
        float[] weights = grid.Resample(averaged, coarse), others = grid.Resample(other, coarse);
        double area = Area(coarse, weights), otherArea = Area(coarse, others);
        return analysis.Run(Reader(weights), team, own =>
        {
            float[] product = [.. own.Synthesise(coarse, spectrum).Zip(others, (value, weight) => (float)(value * weight / area))];
            double covariance = Area(coarse, product) / otherArea;
            double[] ofMasks = CrossSpectrum(analysis, own, other == averaged ? null : others);
            return CrossSpectrum(analysis, own, product).Zip(ofMasks, (cross, both) => (covariance * both) - (2 * cross)).ToArray();
        });
    }

    private double[,] MeanRemovalOf(float[] averaged, float[] other, int theoryLmax)
    {
        var (coarse, analysis) = Coarsen(theoryLmax);
        float[] weights = grid.Resample(averaged, coarse), others = grid.Resample(other, coarse);
        return analysis.Run(Reader(weights), team, own =>
        {
            double[] ofMasks = CrossSpectrum(analysis, own, other == averaged ? null : others);
            return MeanRemovalMatrix.Of(coarse, own, others, ofMasks, Area(coarse, weights), Area(coarse, others));
        });
    }

    /// <param name="other">Null for the map's own spectrum.</param>
    private double[] CrossSpectrum(HarmonicAnalysis analysis, Harmonics own, float[]? other) =>
        other is null ? own.CrossSpectrum(own) : analysis.Run(Reader(other), team, own.CrossSpectrum);

    private (Healpix Grid, HarmonicAnalysis Analysis) Coarsen(int theoryLmax)
    {
        var coarse = new Healpix(Math.Min(grid.Nside, MeanLmax));
        return (coarse, new HarmonicAnalysis(coarse, Math.Min(Math.Min(MeanLmax, 3 * coarse.Nside), theoryLmax)));
    }
}
