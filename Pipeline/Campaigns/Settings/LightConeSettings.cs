namespace CovFlow.Campaigns;

/// <summary>The <c>[light_cone]</c> section: the objects that an observer sees between two redshifts.</summary>
public sealed record LightConeSettings
{
    [Range(Min = 0, Max = 20)]
    public double ZMin { get; init; }

    [Range(Above = 0, Max = 20)]
    public required double ZMax { get; init; }

    /// <summary>The observer's x, y and z in Mpc/h from the box's corner. By default, the centre or wherever lets the survey fit.</summary>
    [Range(Min = -1e5, Max = 1e5)]
    public IReadOnlyList<double>? Observer { get; init; }

    /// <summary>How the clustering evolves along the cone.</summary>
    public ConeMethod Method { get; init; } = ConeMethod.Cell;

    /// <summary>For <see cref="ConeMethod.Shell"/>: the number of shells, of equal width in redshift; 250 by default.</summary>
    [Range(Min = 1, Max = 100_000)]
    public int? Shells { get; init; }

    /// <summary>For <see cref="ConeMethod.Shell"/>: tables of P(k) at several redshifts, in place of one scaled by D².</summary>
    [InputFile]
    public IReadOnlyList<string>? Spectra { get; init; }

    /// <summary>The redshifts of those tables, where their headers do not say. With one CosmoSIS folder, those to take from it.</summary>
    [Range(Min = 0, Max = 1000)]
    public IReadOnlyList<double>? SpectraRedshifts { get; init; }

    /// <summary>A table of n(z). With <see cref="CatalogueSettings.Density"/> as well, it gives only the shape.</summary>
    [InputFile]
    public string? Nz { get; init; }

    /// <summary>The column of <see cref="Nz"/>, by name or by number from 1, or a sum such as "2+3".</summary>
    public string? NzColumn { get; init; }

    public NzUnits NzUnits { get; init; } = NzUnits.PerSquareDegree;

    /// <summary>A table of z and b(z), which multiplies <see cref="SpectrumSettings.Bias"/>.</summary>
    [InputFile]
    public string? Bz { get; init; }

    /// <summary>The column of <see cref="Bz"/>, by name or by number from 1.</summary>
    public string? BzColumn { get; init; }

    /// <summary>The rms error of an observed redshift, over 1 + z.</summary>
    [Range(Min = 0, Max = 1)]
    public double PhotoZ { get; init; }

    /// <summary>A HEALPix FITS map of the share of objects seen, from 0 to 1.</summary>
    [InputFile]
    public string? Mask { get; init; }

    /// <summary>The column of <see cref="Mask"/>, by name or by number from 1. By default, the first map.</summary>
    public string? MaskColumn { get; init; }

    /// <summary>The survey's randoms, in place of <see cref="Mask"/>, and of <see cref="Nz"/> unless that is given.</summary>
    [InputFile]
    public string? Randoms { get; init; }
}

/// <summary>The ways to evolve a cone of Baratta et al. (2020, §3.2).</summary>
public enum ConeMethod
{
    /// <summary>The density contrast is multiplied by D(z).</summary>
    Cell,

    /// <summary>The Gaussian field is.</summary>
    CellGaussian,

    /// <summary>Each shell has its own spectrum, and all have the same phases.</summary>
    Shell,
}

/// <summary>What a table of n(z) holds.</summary>
public enum NzUnits
{
    /// <summary>dN/dz a square degree or, where the table has the edges of bins, the objects a square degree in each.</summary>
    PerSquareDegree,

    /// <summary>The comoving density, in (h/Mpc)³.</summary>
    Comoving,

    /// <summary>As <see cref="PerSquareDegree"/>, but a square arcminute.</summary>
    PerSquareArcminute,
}
