namespace CovFlow.Models;

/// <summary>
/// How objects are put on a mesh to be measured, and what that does to their noise and power once the window is divided out.
/// </summary>
/// <param name="Order">1 NGP, 2 CIC, 3 TSC, 4 PCS.</param>
/// <param name="Interlaced">Whether a second mesh, half a cell off on each axis, cancels the aliases n with odd nx + ny + nz.</param>
internal sealed record MeshScheme(Shells Shells, int Order, bool Interlaced)
{
    /// <summary>Aliases further off than this many mesh periods are left out where they cannot be summed along an axis.</summary>
    private const int FurthestAlias = 2;

    public Box Box => Shells.Box;

    /// <summary>Shot noise in units of 1/n̄: Σₙ W²(k + n)/W²(k) over the aliases that remain (Jing 2005).</summary>
    public OctantRowAction NoiseShape()
    {
        double[][] all = Box.Shape.ByAxis(axis => Along(axis, alternating: false));
        double[][] alternate = Interlaced ? Box.Shape.ByAxis(axis => Along(axis, alternating: true)) : all;
        return (x, z, row) =>
        {
            for (int y = 0; y < row.Length; y++)
                row[y] = ((all[0][x] * all[1][y] * all[2][z]) + (alternate[0][x] * alternate[1][y] * alternate[2][z])) / 2;
        };

        double[] Along(GridAxis axis, bool alternating) => [.. Enumerable.Range(0, axis.Extent).Select(m => (double)m / axis.Size)
            .Select(u => BSpline.SumOfAliases(2 * Order, u, alternating) / BSpline.Window(2 * Order, u))];
    }

    /// <summary>What the mesh measures of objects sampled from a grid field with an interpolation of the given order.</summary>
    /// <remarks>
    /// The field's modes repeat with the grid's period, so aliases that are a whole number of periods apart add as amplitudes. Each
    /// such family is summed along each axis, and the families then add as powers.
    /// </remarks>
    public OctantRowAction MeasuredPower(Octant fieldPower, int interpolationOrder)
    {
        Family[][][] families =
            [.. Enumerable.Range(0, 3).Select(axis => FamiliesAlong(Box.Shape[axis], new(fieldPower.Shape[axis]), interpolationOrder))];
        return (x, z, row) =>
        {
            row.Clear();
            foreach (Family a in families[0][x])
            {
                foreach (Family c in families[2][z])
                {
                    Span<double> power = fieldPower.Row(a.Index, c.Index);
                    for (int y = 0; y < row.Length; y++)
                    {
                        foreach (Family b in families[1][y])
                        {
                            double amplitude = ((a.All * b.All * c.All) + (a.Alternate * b.Alternate * c.Alternate)) / 2;
                            row[y] += amplitude * amplitude * power[b.Index];
                        }
                    }
                }
            }
        };
    }

    /// <summary>For each wavenumber of an axis with so many nodes of the mesh.</summary>
    private Family[][] FamiliesAlong(int nodes, GridAxis field, int interpolationOrder)
    {
        int period = field.Size / (int)MathNet.Numerics.Euclid.GreatestCommonDivisor(field.Size, nodes);
        int[] aliases = [.. Enumerable.Range(-(period - 1) / 2, period).Where(alias => Math.Abs(alias) <= FurthestAlias)];
        return [.. Enumerable.Range(0, Math.Min(Shells.Extent, nodes / 2)).Select(m => aliases.Select(alias => Sum(m, alias)).ToArray())];

        Family Sum(int m, int firstAlias)
        {
            // The terms fall off as n^−(sum of the orders): slowly enough to need many only for the two lowest.
            int terms = Order + interpolationOrder < 4 ? 2000 : 50;
            double all = 0, alternate = 0;
            for (int alias = firstAlias - (terms * period); alias <= firstAlias + (terms * period); alias += period)
            {
                double k = m + ((double)alias * nodes);
                double term = BSpline.Window(interpolationOrder, k / field.Size) * BSpline.Window(Order, k / nodes);
                all += term;
                alternate += Interlaced && alias % 2 != 0 ? -term : term;
            }

            double window = BSpline.Window(Order, (double)m / nodes);
            return new Family(field.Fold(m + (firstAlias * nodes)), all / window, alternate / window);
        }
    }

    private readonly record struct Family(int Index, double All, double Alternate);
}
