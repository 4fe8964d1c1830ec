using System.Numerics.Tensors;

namespace CovFlow.Models;

/// <summary>Predictions of the covariance of a field's shell-averaged power: Gaussian part + T̄/V (Baratta et al. 2020, Eq. 15).</summary>
/// <remarks>p is the spectrum of ν/σ, and cₙ are the transform's Hermite coefficients.</remarks>
internal static class CovarianceTheory
{
    /// <summary>2 ⟨(P + noise)²⟩/modes, which is 2P²/modes but for the change of P across a shell.</summary>
    public static double[] GaussianVariance(Shells shells, OctantRowAction power, double noise, Team team)
    {
        double[] squares = shells.Average(team, (x, z, row) =>
        {
            power(x, z, row);
            TensorPrimitives.Add(row, noise, row);
            TensorPrimitives.Multiply(row, row, row);
        });
        return [.. squares.Zip(shells.Modes(team), (square, modes) => 2 * square / modes)];
    }

    /// <summary>T̄(k, k)/V by Eq. 17: the tree level with rough angular averages, and some of the one-loop terms.</summary>
    public static double[] DiagonalTrispectrum(FieldModel model, Shells shells, Team team)
    {
        double c1 = model.Map.Hermite(1), c2 = model.Map.Hermite(2), c3 = model.Map.Hermite(3), c4 = model.Map.Hermite(4);
        using Octant loop = model.LoopPower(team);
        double atZero = loop[0, 0, 0];
        double[] gaussian = shells.Average(team, model.GaussianPower);
        return [.. gaussian.Zip(shells.Average(team, loop), (power, p2) => InShell(power / model.Map.GaussianVariance, p2))];

        double InShell(double p, double p2)
        {
            double tree = 8 * c1 * c1 * ((4 * c2 * c2) + (3 * c3 * c1)) * p;
            double oneLoop = 24 * c1 * ((3 * c1 * c3 * c3) + (4 * c2 * c2 * c3) + (12 * c1 * c2 * c4)) * p2;
            return p * p / model.Box.Volume * (tree + oneLoop + (144 * c1 * c1 * c3 * c3 * atZero));
        }
    }

    /// <summary>T̄(i, j)/V at tree level, over the grid's own pairs of modes: the first two lines of Eq. C.16, in C order.</summary>
    /// <remarks>T = 4c₁²c₂² (p₁ + p₂)² [p(k₁ + k₂) + p(k₁ − k₂)] + 12 c₁³c₃ p₁p₂ (p₁ + p₂). The sums over pairs are convolutions.</remarks>
    public static double[] TreeTrispectrum(FieldModel model, Shells shells, Team team)
    {
        int n = shells.Count;
        double c1 = model.Map.Hermite(1), c2 = model.Map.Hermite(2), c3 = model.Map.Hermite(3), unit = 1 / model.Map.GaussianVariance;
        using Octant correlation = model.GaussianPower.Clone(team), work = new(model.Box.Shape);
        CosineTransform.Apply(correlation, unit / work.Cells, team);
        double[] mean = shells.Average(team, (x, z, row) => PowerTo(1, x, z, row)),
            square = shells.Average(team, (x, z, row) => PowerTo(2, x, z, row));

        // Half of each element, as a function of (i, j) whose other half is that of (j, i).
        double[] half = new double[n * n];
        for (int j = 0; j < n; j++)
        {
            double[] uneven = PairMean(j, 0), even = PairMean(j, 1);
            for (int i = 0; i < n; i++)
                half[(i * n) + j] = (8 * c1 * c1 * c2 * c2 * (uneven[i] + even[i])) + (12 * c1 * c1 * c1 * c3 * square[i] * mean[j]);
        }

        return [.. half.Select((value, index) => (value + half[(index % n * n) + (index / n)]) / model.Box.Volume)];

        void PowerTo(int exponent, int x, int z, Span<double> row)
        {
            Span<double> power = model.GaussianPower.Row(x, z);
            for (int y = 0; y < row.Length; y++)
                row[y] = exponent == 0 ? 1 : exponent == 1 ? unit * power[y] : unit * unit * power[y] * power[y];
        }

        // ⟨p₁^(2 − a) p₂^a p(k₁ − k₂)⟩ over k₂ in shell j, and k₁ in each shell.
        double[] PairMean(int j, int a)
        {
            double weight = 1 / shells.Modes(team)[j];
            work.ForRows(team, (x, z, row) =>
            {
                PowerTo(a, x, z, row);
                for (int y = 0; y < row.Length; y++)
                    row[y] *= shells.IndexOf(model.Box.Square(x, y, z)) == j ? weight : 0;
            });
            CosineTransform.Apply(work, 1, team);
            work.ForRows(team, (x, z, row) => TensorPrimitives.Multiply(row, correlation.Row(x, z), row));
            CosineTransform.Apply(work, 1, team);
            return shells.Average(team, (x, z, row) =>
            {
                PowerTo(2 - a, x, z, row);
                TensorPrimitives.Multiply(row, work.Row(x, z)[..row.Length], row);
            });
        }
    }
}
