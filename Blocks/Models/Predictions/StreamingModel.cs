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
        int n = divergence.Extent;
        using Octant density = model.FieldPower.Clone(team), shifts = new(box.Size), infall = new(box.Size);
        double response = Math.Sqrt(model.Map.Slope);
        shifts.ForRows(team, (x, z, row) =>
        {
            // ⟨νu⟩ is odd in z. Dividing by sin(k_z a) makes it even, and a central difference undoes that.
            for (int y = 0; y < n && z > 0 && z < n - 1; y++)
            {
                double kernel = z / (box.Fundamental * ((x * x) + (y * y) + (z * z)));
                row[y] = kernel * kernel * divergence[x, y, z];
                infall[x, y, z] =
                    response * kernel * Math.Sqrt(model.GaussianPower[x, y, z] * divergence[x, y, z]) / double.SinPi(2.0 * z / box.Size);
            }
        });
        foreach (var (octant, order) in ((Octant, int)[])[(density, 2 * interpolationOrder), (shifts, 4), (infall, interpolationOrder + 2)])
        {
            octant.MultiplyByAxes(BSpline.Windows(order, box.Size, n), team);
            box.ToCorrelation(octant, team);
        }

        double[][] cosines =
        [
            .. Enumerable.Range(0, n)
                .Select(k => Enumerable.Range(0, n).Select(r => density.Copies(r) * double.CosPi(2.0 * k * r / box.Size)).ToArray()),
        ];
        var power = new Octant(box.Size);
        team.For(n, (kz, _) =>
        {
            double q = kz * box.Fundamental, variance = shifts[0, 0, 0];
            double[] phase = new double[n], damping = new double[n], sum = new double[n];
            double[][] plane = [.. Enumerable.Range(0, n).Select(_ => new double[n])];
            for (int x = 0; x < n; x++)
            {
                Array.Clear(sum);
                for (int z = 0; z < n; z++)
                {
                    TensorPrimitives.Subtract(infall.Row(x, infall.Fold(z + 1)), infall.Row(x, infall.Fold(z - 1)), phase);
                    TensorPrimitives.AddMultiply(phase, Fill(damping, z * box.Spacing), q, phase);
                    TensorPrimitives.Cos<double>(phase, phase);
                    TensorPrimitives.AddMultiply(shifts.Row(x, z), Fill(damping, -variance), q * q, damping);
                    TensorPrimitives.Exp<double>(damping, damping);
                    TensorPrimitives.Multiply(phase, damping, phase);
                    TensorPrimitives.MultiplyAdd<double>(density.Row(x, z), phase, phase, phase);
                    TensorPrimitives.MultiplyAdd(phase, density.Copies(z), sum, sum);
                }

                for (int ky = 0; ky < n; ky++)
                    plane[ky][x] = TensorPrimitives.Dot<double>(sum, cosines[ky]);
            }

            for (int kx = 0; kx < n; kx++)
            {
                for (int ky = 0; ky < n; ky++)
                    power[kx, ky, kz] = kx + ky + kz == 0 ? 0 : box.CellVolume * TensorPrimitives.Dot<double>(plane[ky], cosines[kx]);
            }
        });
        return power;

        static double[] Fill(double[] values, double value)
        {
            Array.Fill(values, value);
            return values;
        }
    }
}
