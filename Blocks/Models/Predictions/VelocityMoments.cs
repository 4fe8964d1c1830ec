using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace CovFlow.Models;

/// <summary>Means over objects that the velocity model is calibrated with.</summary>
internal static class VelocityMoments
{
    private const int Deviates = 1024, SamplesADeviate = 400;

    /// <summary>The variance of one component of v/(aH), interpolated trilinearly to a random point, in (Mpc/h)².</summary>
    public static double ShiftVariance(Octant divergence, Box box, Team team)
    {
        double[][] kept = box.Shape.ByAxis(axis =>
            Enumerable.Range(0, axis.Extent).Select(m => BSpline.SumOfAliases(4, (double)m / axis.Size, alternating: false)).ToArray());
        return divergence.SumRows(team, (x, z, row) =>
        {
            double sum = 0;
            for (int y = x + z == 0 ? 1 : 0; y < row.Length; y++)
            {
                double square = box.Square(x, y, z), odd = box.Square(Odd(x, divergence.X), Odd(y, divergence.Y), Odd(z, divergence.Z));
                sum += divergence.Y.Copies(y) * row[y] * kept[0][x] * kept[1][y] * kept[2][z] * odd / (3 * square * square);
            }

            return sum;
        }) / (box.Volume * box.Fundamental * box.Fundamental);

        // A real field has no odd derivative at the Nyquist frequency.
        static int Odd(int m, GridAxis axis) => m == axis.Half ? 0 : m;
    }

    /// <summary>⟨(1 + δ)^α⟩ over objects, with δ interpolated trilinearly to each, to about 0.2%.</summary>
    /// <remarks>
    /// An object's own node is integrated over, weighted by its density, which tames the tail. The other seven corners of its cell,
    /// given that node, and its place in the cell, are sampled with a fixed seed.
    /// </remarks>
    public static double DensityMoment(FieldModel model, int interpolationOrder, double alpha, Team team)
    {
        double[] atCorner = [.. Enumerable.Range(0, 8).Select(corner => CorrelationAt(model, corner, team))];
        Matrix<double> factor = CreateMatrix.Dense(8, 8, (i, j) => atCorner[i ^ j] + (i == j ? 1e-9 : 0)).Cholesky().Factor;
        double[][] mixing = factor.ToRowArrays();
        return team.Sum(Deviates, (step, _) =>
        {
            var random = new Random(step);
            double deviate = QuantileTable.Reach * (((2 * (step + 0.5)) / Deviates) - 1), sum = 0;
            double[] normals = new double[8], place = new double[3];
            for (int sample = 0; sample < SamplesADeviate; sample++)
            {
                Normal.Samples(random, normals, 0, 1);
                normals[0] = deviate;
                for (int axis = 0; axis < 3; axis++)
                    place[axis] = Math.Abs(random.NextDouble() - (interpolationOrder == 1 ? 0.5 : random.NextDouble()));
                double density = 0;
                for (int corner = 0; corner < 8; corner++)
                {
                    double share = 1;
                    for (int axis = 0; axis < 3; axis++)
                        share *= (corner >> axis) % 2 == 1 ? place[axis] : 1 - place[axis];
                    density += share * (1 + model.Map.At(TensorPrimitives.Dot<double>(mixing[corner], normals)));
                }

                sum += Math.Pow(Math.Max(density, 1e-7), alpha);
            }

            return sum / SamplesADeviate * (1 + model.Map.At(deviate)) * StandardNormal.Density(deviate) * 2 * QuantileTable.Reach
                / Deviates;
        });
    }

    /// <summary>
    /// The correlation coefficient of ν between a node and a corner of its cell, whose bits say along which axes it lies.
    /// </summary>
    private static double CorrelationAt(FieldModel model, int corner, Team team)
    {
        Octant power = model.GaussianPower;
        double[][] waves = [.. Enumerable.Range(0, 3).Select(axis => Waves(new GridAxis(power.Shape[axis]), lag: (corner >> axis) % 2))];
        double[] alongY = [.. waves[1].Select((wave, y) => wave * power.Y.Copies(y))];
        return power.SumRows(team, (x, z, row) => waves[0][x] * waves[2][z] * TensorPrimitives.Dot<double>(row, alongY))
            / (model.Box.Volume * model.Map.GaussianVariance);

        static double[] Waves(GridAxis axis, int lag) =>
            [.. Enumerable.Range(0, axis.Extent).Select(m => double.CosPi(2.0 * m * lag / axis.Size))];
    }
}
