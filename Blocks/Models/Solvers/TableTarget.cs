using System.Runtime.CompilerServices;

namespace CovFlow.Models;

/// <summary>The spectrum that a grid needs for its objects to have the table's.</summary>
internal static class TableTarget
{
    /// <summary>
    /// Divides by the interpolation's W²(k) up to Nyquist. A mode in the corners gets the factor of the sphere's edge in its direction.
    /// </summary>
    public static void MakeUpForWindow(Octant power, int interpolationOrder, Team team)
    {
        if (interpolationOrder == 0)
            return;
        const int Samples = 4096;
        int half = power.Shape.Longest / 2;
        var sides = Sides.Of(power.Shape);
        var (stepX, stepY, stepZ) = (sides.Step(0), sides.Step(1), sides.Step(2));
        double[] inverse = [.. Enumerable.Range(0, Samples + 2).Select(i => 1 / BSpline.Window(2 * interpolationOrder, 0.5 * i / Samples))];
        power.ForRows(team, [MethodImpl(Jit.Kernel)] (x, z, row) =>
        {
            for (int y = 0; y < row.Length; y++)
            {
                double scale = Samples / Math.Max(half, Math.Sqrt(sides.Square(x, y, z)));
                row[y] *= At(x * stepX * scale) * At(y * stepY * scale) * At(z * stepZ * scale);
            }
        });

        [MethodImpl(Jit.Inline)]
        double At(double place) => inverse[(int)place] + ((place - (int)place) * (inverse[(int)place + 1] - inverse[(int)place]));
    }
}
