using System.Numerics.Tensors;

namespace CovFlow.Stages.Statistics;

/// <summary>
/// The Gaussian log-probability of a field Φ with a periodic covariance S, and the terms of its
/// Edgeworth expansion in the hierarchical model.
/// </summary>
/// <remarks>
/// Kitaura (2012), Eqs. 50, 60, 62 and 65. Where the last two multiply S element by element, as in Σ Φᵢ Sᵢⱼ S⁻¹ᵢⱼ Φⱼ, the paper
/// contracts a matrix product instead, which is right for one cell only; here they are summed as they stand. Every matrix is a
/// convolution, so each quadratic form is a sum over modes, and the whole takes four transforms.
/// </remarks>
internal sealed unsafe class EdgeworthTerms : IDisposable
{
    private readonly Octant eigenvalues, squared, timesInverse;
    private readonly double diagonal, loop;

    /// <param name="eigenvalues">Those of S, which are P(k)/a³, all positive. They pass to this object.</param>
    public EdgeworthTerms(Octant eigenvalues, Team team)
    {
        this.eigenvalues = eigenvalues;
        double cells = eigenvalues.Cells;
        LogDeterminant =
            eigenvalues.SumRows(team, (_, _, row) => row.ToArray().Select((value, y) => eigenvalues.Y.Copies(y) * Math.Log(value)).Sum());
        squared = eigenvalues.Clone(team);
        timesInverse = eigenvalues.Clone(team);
        timesInverse.ForRows(team, (_, _, row) => TensorPrimitives.Reciprocal<double>(row, row));
        CosineTransform.Apply(squared, 1 / cells, team);
        CosineTransform.Apply(timesInverse, 1 / cells, team);
        diagonal = squared[0, 0, 0];
        loop = cells * timesInverse.SumRows(team, (x, z, inverse) =>
        {
            Span<double> covariance = squared.Row(x, z);
            double sum = 0;
            for (int y = 0; y < inverse.Length; y++)
            {
                inverse[y] *= covariance[y];
                sum += squared.Y.Copies(y) * inverse[y] * covariance[y];
                covariance[y] *= covariance[y];
            }

            return sum;
        });
        CosineTransform.Apply(squared, 1, team);
        CosineTransform.Apply(timesInverse, 1, team);
    }

    /// <summary>ln det S.</summary>
    public double LogDeterminant { get; }

    /// <param name="phi">Holds Φ; it is overwritten, as is <paramref name="work"/>.</param>
    /// <returns>Φᵀ S⁻¹ Φ; S/Q₃; the parts of K_A over Q₄ᵃ and over Q₄ᵇ; and K_B/Q₃².</returns>
    public (double ChiSquared, double Skew, double Star, double Chain, double SkewSquared) Measure(
        Grid<double> phi, Grid<double> work, Team team)
    {
        double cells = phi.Cells, d = diagonal, rowSum = eigenvalues[0, 0, 0];
        GridFft<double>.Forward(phi, work, team);
        double cross = Form(work, (x, y, z) => timesInverse[x, y, z], team);
        double etaSquaredEta = Form(work, (x, y, z) => squared[x, y, z] / (eigenvalues[x, y, z] * eigenvalues[x, y, z]), team);
        DivideByEigenvalues(work, team);
        GridFft<double>.Inverse(work, team);

        // With η = S⁻¹Φ, q = Φ² and u = Φη: the sums of Φ, q, u, (q − d)η and qu. The grids are left holding q − d and u.
        using var partial = new PartialSums(phi.Shape.X, 5);
        team.For(phi.Shape.X, (x, _) =>
        {
            Span<double> sum = partial[x];
            for (int y = 0; y < phi.Shape.Y; y++)
            {
                double* values = phi.Row(x, y), etas = work.Row(x, y);
                for (int z = 0; z < phi.Shape.Z; z++)
                {
                    double value = values[z], square = value * value, product = value * etas[z];
                    sum[0] += value;
                    sum[1] += square;
                    sum[2] += product;
                    sum[3] += (square - d) * etas[z];
                    sum[4] += square * product;
                    (values[z], etas[z]) = (square - d, product);
                }
            }
        });
        double[] sums = partial.Total();
        double q = sums[1], u = sums[2], qu = sums[4], skew = (sums[3] / 2) - sums[0];
        GridFft<double>.Forward(phi, phi, team);
        GridFft<double>.Forward(work, work, team);
        double qInverseQ = Form(phi, (x, y, z) => 1 / eigenvalues[x, y, z], team);
        double uSu = Form(work, (x, y, z) => eigenvalues[x, y, z], team);

        double star = (qu / 6) - (q / 2) - (d * u / 2) + (cells * d / 2);
        double chain = ((uSu - etaSquaredEta + (cells * (rowSum + d)) - cross + loop) / 2) - ((d + rowSum) * u);
        double skewSquared = (((skew * skew) - qu - uSu + cross) / 2) - (qInverseQ / 8) + q + (((1.5 * d) + rowSum) * u)
            + ((etaSquaredEta - loop) / 4) - (cells * ((rowSum / 2) + d));
        return (u, skew, star, chain, skewSquared);
    }

    public void Dispose()
    {
        eigenvalues.Dispose();
        squared.Dispose();
        timesInverse.Dispose();
    }

    /// <summary>fᵀ M f, from the modes of f and the eigenvalues of M.</summary>
    private double Form(Grid<double> modes, Func<int, int, int, double> eigenvalue, Team team) => team.Sum(modes.Shape.X, (x, _) =>
    {
        double sum = 0;
        for (int z = 0, foldedX = eigenvalues.X.Fold(x); z < modes.Shape.Z; z++)
        {
            double* re = modes.ModeRow(x, z), im = re + modes.Half;
            for (int y = 0, foldedZ = eigenvalues.Z.Fold(z); y < eigenvalues.Y.Extent; y++)
                sum += eigenvalues.Y.Copies(y) * ((re[y] * re[y]) + (im[y] * im[y])) * eigenvalue(foldedX, y, foldedZ);
        }

        return sum / modes.Cells;
    });

    private void DivideByEigenvalues(Grid<double> modes, Team team) => team.For(modes.Shape.X, (x, _) =>
    {
        for (int z = 0; z < modes.Shape.Z; z++)
        {
            double* re = modes.ModeRow(x, z), divisors = eigenvalues.Pointer(eigenvalues.X.Fold(x), eigenvalues.Z.Fold(z));
            for (int y = 0; y < eigenvalues.Y.Extent; y++)
            {
                double factor = 1 / (divisors[y] * modes.Cells);
                (re[y], re[modes.Half + y]) = (factor * re[y], factor * re[modes.Half + y]);
            }
        }
    });
}
