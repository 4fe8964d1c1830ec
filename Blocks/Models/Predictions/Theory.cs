namespace CovFlow.Models;

/// <summary>What a campaign's model says, for statistics to build their predictions from.</summary>
/// <param name="Table">Writes a row of the input spectrum, with bias, growth and smoothing, at wavenumbers that may pass the grid's.</param>
/// <param name="InterpolationOrder">How objects are spread between nodes: 1 top-hat, 2 trilinear; 0 when there are none.</param>
/// <param name="Density">The mean number of objects in a (Mpc/h)³.</param>
internal sealed record Theory(FieldModel Field, OctantRowAction Table, int InterpolationOrder, double Density)
{
    public Box Box => Field.Box;

    /// <summary>Null but for a light cone.</summary>
    public ConeTheory? Cone { get; init; }

    /// <summary>Writes a row of the field's spectrum.</summary>
    public void FieldPower(int x, int z, Span<double> row) => Field.FieldPower.Row(x, z)[..row.Length].CopyTo(row);

    /// <summary>The objects' spectrum without shot noise, W²(k) P(k), at wavenumbers below <paramref name="extent"/> (Baratta et al. 2020, Eq. 20).</summary>
    public OctantRowAction ObjectPower(int extent)
    {
        Octant power = Field.FieldPower;
        double[] squared = BSpline.Windows(2 * InterpolationOrder, Box.Size, extent);
        int[] folded = [.. Enumerable.Range(0, extent).Select(power.Fold)];
        return (x, z, row) =>
        {
            Span<double> field = power.Row(folded[x], folded[z]);
            for (int y = 0; y < row.Length; y++)
                row[y] = squared[x] * squared[y] * squared[z] * field[folded[y]];
        };
    }
}

/// <param name="Reach">The greatest |k|/k_f in <paramref name="Model"/>.</param>
/// <param name="Model">The objects' own power along the cone; null where it is not known.</param>
/// <param name="Table">The input's; null where it is known only on the grid.</param>
internal sealed record ConeTheory(Survey Survey, int Reach, ConeSpectrum<double[]>? Model, ConeSpectrum<PowerSpectrum>? Table);
