namespace CovFlow.Campaigns;

/// <summary>The <c>[field_power]</c> section.</summary>
public sealed record FieldPowerSettings
{
    /// <summary>
    /// Whether to predict the tree-level covariance of every pair of shells; by default, on grids up to 128³, where it is quick.
    /// </summary>
    public bool? Trispectrum { get; init; }
}

/// <summary>The <c>[histogram]</c> section. By default the range holds all but 2e-4 of each tail.</summary>
public sealed record HistogramSettings
{
    [Range(Min = 1, Max = 4096)]
    public int Bins { get; init; } = 40;

    /// <summary>The least δ.</summary>
    public double? Min { get; init; }

    /// <summary>The greatest δ.</summary>
    public double? Max { get; init; }

    /// <summary>Whether the bins are even in ln(1 + δ); by default, for a density with a skewness above 2.</summary>
    public bool? Logarithmic { get; init; }
}

/// <summary>The <c>[bispectrum]</c> section. By default eight shells reach half the Nyquist frequency.</summary>
public sealed record BispectrumSettings
{
    /// <summary>How many shells there are. Each needs a grid of its own.</summary>
    [Range(Min = 1, Max = 32)]
    public int? Shells { get; init; }

    /// <summary>The width of a shell, in fundamentals.</summary>
    [Range(Min = 1, Max = 1024)]
    public int? Width { get; init; }

    /// <summary>Measures the field even in a campaign that has objects.</summary>
    public bool OfField { get; init; }

    /// <summary>Measures objects with velocities in redshift space. By default that holds for <c>[[tracers]]</c> alone.</summary>
    public bool? RedshiftSpace { get; init; }
}

/// <summary>The <c>[edgeworth]</c> section: the hierarchical amplitudes of ln(1 + δ) (Kitaura 2012, Eqs. 55 and 57).</summary>
public sealed record EdgeworthSettings
{
    [Named("q3")]
    public double Q3 { get; init; } = 1;

    [Named("q4a")]
    public double Q4A { get; init; } = 1;

    [Named("q4b")]
    public double Q4B { get; init; } = 1;

    /// <summary>The least power that a mode is given, as a share of the mean, so that the covariance can be inverted.</summary>
    [Range(Above = 0, Max = 1)]
    public double Floor { get; init; } = 1e-3;
}

/// <summary>The <c>[correlation]</c> section.</summary>
public sealed record CorrelationSettings
{
    /// <summary>In Mpc/h; by default, two cells of the mesh.</summary>
    [Range(Above = 0)]
    public double? BinWidth { get; init; }

    /// <summary>In Mpc/h; by default 200, or a quarter of the box if that is less.</summary>
    [Range(Above = 0)]
    public double? RMax { get; init; }
}
