using System.Numerics.Tensors;
using MathNet.Numerics.Interpolation;

namespace CovFlow.Models;

/// <summary>One measured bin: the wavenumbers of its modes, with weights that add up to 1.</summary>
internal sealed record MeasuredBin((double K, double Weight)[] Modes)
{
    /// <summary>⟨L_L(k̂·x̂)⟩ over its modes and the survey, for L = 0, 2, … 8. It has only the first where modes are dense.</summary>
    public double[] Anisotropy { get; init; } = [1, 0, 0, 0, 0];
}

/// <summary>Takes the multipoles ℓ = 0, 2, 4 of a theory, in narrow bins, to those that a survey measures (Beutler et al. 2019).</summary>
/// <remarks>
/// The correlation function is multiplied by the window, and transformed back. It allows for the integral constraint, and for the few
/// directions of the modes in the first bins. Wide-angle terms, of order 1/(kr)², are left out.
/// </remarks>
internal sealed class WindowMatrix
{
    private const double FinestWidth = 0.001, FineReach = 1.2, Reach = 3, Growth = 1.05;
    private const int MostFineBins = 400;

    private readonly double[] separations;

    /// <summary>The weight of each separation in an integral over d³s, times Q_L.</summary>
    private readonly double[][] window;

    public WindowMatrix(WindowFunction function, IReadOnlyList<MeasuredBin> bins, double greatestK)
    {
        Edges = TheoryEdges(greatestK);
        K = [.. Edges.Zip(Edges.Skip(1), MeanWavenumber)];

        // The trapezium rule is exact for waves that it samples more than once a period.
        int steps = (int)(function.Furthest * (Edges[^1] + greatestK) / Math.PI) + 256;
        double step = function.Furthest / steps;
        separations = [.. Enumerable.Range(1, steps).Select(j => j * step)];
        window =
        [
            .. function.Values.Select(values => CubicSpline.InterpolateAkimaSorted(function.Separations, values))
                .Select(spline => separations.Select(s => 4 * Math.PI * s * s * step * spline.Interpolate(s)).ToArray()),
        ];
        Rows = Build(bins);
    }

    /// <summary>Those of the theory's bins, in h/Mpc.</summary>
    public double[] Edges { get; }

    /// <summary>The mean wavenumber of each, where the theory is to be taken.</summary>
    public double[] K { get; }

    /// <summary>All measured bins of ℓ = 0, then 2, then 4. The columns are the theory's, in the same order.</summary>
    public double[][] Rows { get; }

    /// <param name="theory">Of ℓ and k.</param>
    public double[] Apply(Func<int, double, double> theory)
    {
        double[] values = [.. Enumerable.Range(0, 3).SelectMany(pole => K.Select(k => theory(2 * pole, k)))];
        return [.. Rows.Select(row => TensorPrimitives.Dot<double>(row, values))];
    }

    private static double MeanWavenumber(double low, double high) =>
        0.75 * (Math.Pow(high, 4) - Math.Pow(low, 4)) / (Math.Pow(high, 3) - Math.Pow(low, 3));

    /// <summary>
    /// Narrow to a little past the measured bins, and then wider, for what the survey's edges bring in from small scales.
    /// </summary>
    private static double[] TheoryEdges(double greatestK)
    {
        double width = FinestWidth * Math.Ceiling(FineReach * greatestK / (MostFineBins * FinestWidth));
        List<double> edges = [.. Enumerable.Range(0, (int)(FineReach * greatestK / width) + 2).Select(i => i * width)];
        while (edges[^1] < Reach * greatestK)
            edges.Add(edges[^1] * Growth);
        return [.. edges];
    }

    /// <summary>The mean of L_a L_b L_c over μ, for orders 2a, 2b and 2c.</summary>
    private static double Triple(int a, int b, int c)
    {
        double[] legendre = new double[(2 * WindowFunction.Poles) - 1];
        double sum = 0;
        foreach (var (node, weight) in Legendre.Rule(13))
        {
            Legendre.Fill(node, legendre);
            sum += weight / 2 * legendre[2 * a] * legendre[2 * b] * legendre[2 * c];
        }

        return sum;
    }

    /// <summary>i^ℓ j_ℓ(x) for ℓ = 0, 2 and 4.</summary>
    private static (double, double, double) Bessels(double x)
    {
        double square = x * x;
        if (x < 0.1)
            return (1 - (square / 6) + (square * square / 120), -square / 15 * (1 - (square / 14)), square * square / 945);

        var (sine, cosine) = Math.SinCos(x);
        double j0 = sine / x, j1 = (j0 - cosine) / x, j2 = (3 * j1 / x) - j0, j3 = (5 * j2 / x) - j1;
        return (j0, -j2, (7 * j3 / x) - j2);
    }

    /// <summary>Σ weight · i^ℓ j_ℓ(ks) at each separation, for each ℓ.</summary>
    private double[][] Waves(IEnumerable<(double K, double Weight)> modes)
    {
        double[][] sums = [new double[separations.Length], new double[separations.Length], new double[separations.Length]];
        foreach (var (k, weight) in modes)
        {
            for (int j = 0; j < separations.Length; j++)
            {
                var (monopole, quadrupole, hexadecapole) = Bessels(k * separations[j]);
                sums[0][j] += weight * monopole;
                sums[1][j] += weight * quadrupole;
                sums[2][j] += weight * hexadecapole;
            }
        }

        return sums;
    }

    /// <summary>ξ_ℓ(s) of a unit of power in one of the theory's bins.</summary>
    private double[][] CorrelationOf(int bin)
    {
        double low = Edges[bin], half = (Edges[bin + 1] - low) / 2;
        return Waves(
            from point in Legendre.Rule(3 + (int)(0.6 * half * separations[^1]))
            let k = low + (half * (1 + point.Node))
            select (k, half * point.Weight * k * k / (2 * Math.PI * Math.PI)));
    }

    private double[][] Build(IReadOnlyList<MeasuredBin> bins)
    {
        double[][][] correlations = [.. Enumerable.Range(0, K.Length).Select(CorrelationOf)];
        double[][][] couplings =
            [.. Enumerable.Range(0, 3).Select(pole => (double[][])[Coupling(pole, 0), Coupling(pole, 1), Coupling(pole, 2)])];
        double[] atZero = Row(0, Waves([(0, 1)])[0]);
        double volume = window[0].Sum();

        double[][] rows = new double[3 * bins.Count][];
        foreach (var (index, bin) in bins.Index())
        {
            double[][] waves = Waves(bin.Modes), dense = [.. waves.Select((wave, pole) => Row(pole, wave))];

            // α makes the survey's mean contrast 0, which takes out the part that has the window's own spectrum.
            foreach (var (pole, row) in dense.Index())
                TensorPrimitives.MultiplyAdd(atZero, -TensorPrimitives.Dot<double>(waves[pole], window[pole]) / volume, row, row);
            for (int pole = 0; pole < 3; pole++)
                rows[(pole * bins.Count) + index] = OnItsOwnModes(pole, dense, bin.Anisotropy);
        }

        return rows;

        double[] Row(int pole, double[] wave)
        {
            double[] row = new double[3 * K.Length], weighted = new double[wave.Length];
            for (int from = 0; from < 3; from++)
            {
                TensorPrimitives.Multiply(wave, couplings[pole][from], weighted);
                for (int bin = 0; bin < K.Length; bin++)
                    row[(from * K.Length) + bin] = TensorPrimitives.Dot<double>(weighted, correlations[bin][from]);
            }

            return row;
        }
    }

    /// <summary>What the window makes of one multipole of ξ in another.</summary>
    private double[] Coupling(int pole, int from)
    {
        double[] sum = new double[separations.Length];
        for (int order = 0; order < WindowFunction.Poles; order++)
            TensorPrimitives.MultiplyAdd(window[order], ((4 * pole) + 1) * Triple(pole, from, order), sum, sum);
        return sum;
    }

    /// <summary>(2ℓ + 1) ⟨L_ℓ L_ℓ′⟩ over a bin's own modes mixes the multipoles that dense modes would have.</summary>
    private static double[] OnItsOwnModes(int pole, double[][] dense, double[] anisotropy)
    {
        double[] row = new double[dense[0].Length];
        for (int from = 0; from < 3; from++)
        {
            double share = anisotropy.Select((mean, order) => ((4 * order) + 1) * Triple(pole, from, order) * mean).Sum();
            TensorPrimitives.MultiplyAdd(dense[from], ((4 * pole) + 1) * share, row, row);
        }

        return row;
    }
}
