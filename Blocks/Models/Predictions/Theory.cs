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

    /// <summary>Null but for a light cone.</summary>
    public ConeTheory? Cone { get; init; }

    /// <summary>Writes a row of the field's spectrum.</summary>
    public void FieldPower(int x, int z, Span<double> row) => Field.FieldPower.Row(x, z)[..row.Length].CopyTo(row);

    /// <summary>Null unless sampled objects have velocities.</summary>
    public FlowTheory? Flow { get; init; }

    /// <summary>
    /// The objects' spectrum without shot noise, W²(k) P(k), at wavenumbers below <paramref name="extent"/> (Baratta et al. 2020, Eq. 20).
    /// </summary>
    /// <remarks>Null for objects that are not sampled from the field.</remarks>
    public OctantRowAction? ObjectPower(int extent) => InterpolationOrder == 0 ? null : Windowed(Field.FieldPower, extent);

    /// <summary>The same as it is observed: in redshift space if the objects move, and then NaN beyond Nyquist.</summary>
    public OctantRowAction? ObservedPower(int extent)
    {
        if (Flow is null)
            return ObjectPower(extent);
        Octant coherent = Flow.RedshiftPower();
        return (x, z, row) =>
        {
            for (int y = 0; y < row.Length; y++)
                row[y] = Box.Fundamental * Math.Sqrt((x * x) + (y * y) + (z * z)) > Box.Nyquist
                    ? double.NaN
                    : coherent[x, y, z] * Math.Exp(-Math.Pow(z * Box.Fundamental, 2) * Flow.RandomVariance);
        };
    }

    private OctantRowAction Windowed(Octant power, int extent)
    {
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
internal sealed record ConeTheory(Survey Survey, int Reach, ConeSpectrum<double[]>? Model, ConeSpectrum<PowerSpectrum>? Table)
{
    /// <summary>Null unless the objects have velocities.</summary>
    public ConeFlow? Flow { get; init; }
}

/// <param name="RedshiftPower">That of the <see cref="StreamingModel"/>, made when first asked for.</param>
/// <param name="Kaiser">Writes rows of (√P + μ² √P_θθ)² for the input spectra.</param>
/// <param name="RandomVariance">That of the random part of v_z/(aH), over objects.</param>
/// <param name="GreatestK">
/// Up to this the model is good to 1% of the monopole, as it is at separations beyond <paramref name="LeastR"/>.
/// </param>
internal sealed record FlowTheory(
    Func<Octant> RedshiftPower, OctantRowAction Kaiser, double RandomVariance, double GreatestK, double LeastR);

/// <param name="Divergence">P_θθ as the objects feel it, from <see cref="PowerBySquare"/>.</param>
/// <param name="Coherence">The correlation coefficient of δ and θ in each of the <see cref="RadialBins"/>.</param>
/// <param name="Amplitude">What θ is multiplied by at each redshift.</param>
internal sealed record ConeFlow(double[] Divergence, double[] Coherence, Func<double, double> Amplitude);
