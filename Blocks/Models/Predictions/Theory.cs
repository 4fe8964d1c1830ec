namespace CovFlow.Models;

/// <summary>What a campaign's model says, for statistics to build their predictions from.</summary>
/// <param name="Table">
/// Writes a row of the input spectrum, with bias, growth and smoothing, at wavenumbers that may pass the grid's.
/// </param>
/// <param name="InterpolationOrder">How objects are spread between nodes: 1 top-hat, 2 trilinear; 0 when there are none.</param>
/// <param name="Density">The mean number of objects in a (Mpc/h)³.</param>
internal sealed record Theory(FieldModel Field, OctantRowAction Table, int InterpolationOrder, double Density)
{
    public Box Box => Field.Box;

    /// <summary>Where there are several tracers, those of each and of each pair. The rest is then that of the first.</summary>
    public TracerTheories? Tracers { get; init; }

    /// <summary>Null unless this is the theory of the cross-spectrum of two sampled tracers.</summary>
    public CrossTheory? Cross { get; init; }

    /// <summary>The spectrum of the objects' density on the grid.</summary>
    public Octant GridPower => Cross?.Power ?? Field.FieldPower;

    /// <summary>How the clustering changes with distance; null if it does not.</summary>
    public ConeEvolution? Evolution { get; init; }

    /// <summary>Null unless sampled objects have velocities.</summary>
    public VelocityTheory? Velocities { get; init; }

    /// <summary>Null but for a light cone.</summary>
    public ConeTheory? Cone { get; init; }

    /// <summary>Writes a row of the field's spectrum.</summary>
    public void FieldPower(int x, int z, Span<double> row) => Field.FieldPower.Row(x, z)[..row.Length].CopyTo(row);

    /// <summary>Null but for such objects in a box.</summary>
    public RedshiftSpaceTheory? RedshiftSpace { get; init; }

    /// <summary>
    /// The objects' spectrum without shot noise, W²(k) P(k), at wavenumbers below <paramref name="extent"/> (Baratta et al. 2020, Eq. 20).
    /// </summary>
    /// <remarks>Null for objects that are not sampled from the field.</remarks>
    public OctantRowAction? ObjectPower(int extent) => InterpolationOrder == 0 ? null : Windowed(GridPower, extent);

    /// <summary>The same as it is observed: in redshift space if the objects move, and then NaN beyond Nyquist.</summary>
    public OctantRowAction? ObservedPower(int extent)
    {
        if (RedshiftSpace is null)
            return ObjectPower(extent);
        if (Cross is not null)
            return Cross.InRedshiftSpace(ObjectPower(extent)!, extent);
        Octant coherent = RedshiftSpace.RedshiftPower();
        return (x, z, row) =>
        {
            for (int y = 0; y < row.Length; y++)
                row[y] = Box.Wavenumber(x, y, z) > Box.Nyquist
                    ? double.NaN
                    : coherent[x, y, z] * Math.Exp(-Math.Pow(Box.AlongZ(z), 2) * RedshiftSpace.RandomVariance);
        };
    }

    private OctantRowAction Windowed(Octant power, int extent)
    {
        double[][] squared = BSpline.WindowsOf(InterpolationOrder + (Cross?.Second ?? this).InterpolationOrder, Box.Shape, extent);
        int[] folded = [.. Enumerable.Range(0, extent).Select(power.Y.Fold)];
        return (x, z, row) =>
        {
            Span<double> field = power.Row(power.X.Fold(x), power.Z.Fold(z));
            for (int y = 0; y < row.Length; y++)
                row[y] = squared[0][x] * squared[1][y] * squared[2][z] * field[folded[y]];
        };
    }
}
