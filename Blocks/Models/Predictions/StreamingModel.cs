using System.Numerics.Tensors;

namespace CovFlow.Models;

/// <summary>
/// The redshift-space spectrum of objects that follow a transformed Gaussian field and move with Gaussian velocities of the same phases.
/// </summary>
/// <remarks>
/// 1 + ξ_s is the mean of (1 + δ₁)(1 + δ₂) e^(−i k_z Δu) over pairs of points, for the shift u = v_z/(aH). For the lognormal that is
/// (1 + ξ_δ) exp(−i k_z m − k_z² ⟨Δu²⟩/2) exactly, with m = 2⟨ν₁u₂⟩; for other transforms, to first order in m. So it knows that δ
/// traces the velocities less than perfectly. It treats the interpolated fields as ending at Nyquist, which tells at small scales.
/// </remarks>
internal static class StreamingModel
{
    /// <param name="divergence">P_θθ on the grid, which is read trilinearly.</param>
    /// <returns>The spectrum on the grid's modes. It passes to the caller.</returns>
    public static Octant Power(FieldModel model, Octant divergence, int interpolationOrder, Team team)
    {
        Box box = model.Box;
        var (xs, ys, zs) = (divergence.X.Extent, divergence.Y.Extent, divergence.Z.Extent);
        using Octant density = model.FieldPower.Clone(team), shifts = new(box.Shape), infall = new(box.Shape);
        double response = Math.Sqrt(model.Map.Slope);
        shifts.ForRows(team, (x, z, row) =>
        {
            // ⟨νu⟩ is odd in z. Dividing by sin(k_z a) makes it even, and a central difference undoes that.
            for (int y = 0; y < ys && z > 0 && z < zs - 1; y++)
            {
                double kernel = z * box.Sides.Step(2) / (box.Fundamental * box.Square(x, y, z));
                row[y] = kernel * kernel * divergence[x, y, z];
                infall[x, y, z] =
                    response * kernel * Math.Sqrt(model.GaussianPower[x, y, z] * divergence[x, y, z]) / double.SinPi(2.0 * z / box.Shape.Z);
            }
        });
        foreach (var (octant, order) in ((Octant, int)[])[(density, 2 * interpolationOrder), (shifts, 4), (infall, interpolationOrder + 2)])
        {
            octant.MultiplyByAxes(BSpline.WindowsOf(order, box.Shape), team);
            box.ToCorrelation(octant, team);
        }

        double[][] alongX = Cosines(density.X), alongY = Cosines(density.Y);
        var power = new Octant(box.Shape);
        team.For(zs, (kz, _) =>
        {
            double q = box.AlongZ(kz), variance = shifts[0, 0, 0];
            double[] phase = new double[ys], damping = new double[ys], sum = new double[ys];
            double[][] plane = [.. Enumerable.Range(0, ys).Select(_ => new double[xs])];
            for (int x = 0; x < xs; x++)
            {
                Array.Clear(sum);
                for (int z = 0; z < zs; z++)
                {
                    TensorPrimitives.Subtract(infall.Row(x, infall.Z.Fold(z + 1)), infall.Row(x, infall.Z.Fold(z - 1)), phase);
                    TensorPrimitives.AddMultiply(phase, Fill(damping, z * box.Spacing), q, phase);
                    TensorPrimitives.Cos<double>(phase, phase);
                    TensorPrimitives.AddMultiply(shifts.Row(x, z), Fill(damping, -variance), q * q, damping);
                    TensorPrimitives.Exp<double>(damping, damping);
                    TensorPrimitives.Multiply(phase, damping, phase);
                    TensorPrimitives.MultiplyAdd<double>(density.Row(x, z), phase, phase, phase);
                    TensorPrimitives.MultiplyAdd(phase, density.Z.Copies(z), sum, sum);
                }

                for (int ky = 0; ky < ys; ky++)
                    plane[ky][x] = TensorPrimitives.Dot<double>(sum, alongY[ky]);
            }

            for (int kx = 0; kx < xs; kx++)
            {
                for (int ky = 0; ky < ys; ky++)
                    power[kx, ky, kz] = kx + ky + kz == 0 ? 0 : box.CellVolume * TensorPrimitives.Dot<double>(plane[ky], alongX[kx]);
            }
        });
        return power;

        static double[][] Cosines(GridAxis axis)
        {
            IEnumerable<int> indices = Enumerable.Range(0, axis.Extent);
            return [.. indices.Select(k => indices.Select(r => axis.Copies(r) * double.CosPi(2.0 * k * r / axis.Size)).ToArray())];
        }

        static double[] Fill(double[] values, double value)
        {
            Array.Fill(values, value);
            return values;
        }
    }
}
