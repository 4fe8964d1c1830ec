namespace CovFlow.Campaigns;

/// <summary>The <c>[output]</c> section: what is kept besides the statistics.</summary>
public sealed record OutputSettings
{
    /// <summary>How many fields to keep, from the first realisation on.</summary>
    [Range(Min = 0)]
    public long Fields { get; init; }

    /// <summary>How many catalogues to keep, from the first realisation on.</summary>
    [Range(Min = 0)]
    public long Catalogues { get; init; }

    /// <summary>How many times more randoms than galaxies to keep beside the catalogues, if <c>survey_power</c> is measured.</summary>
    [Range(Min = 0, Max = 1000)]
    public double Randoms { get; init; } = 20;

    /// <summary>How many of a cone's HEALPix maps to keep, from the first realisation on. They are always FITS.</summary>
    [Range(Min = 0)]
    public long Maps { get; init; }

    /// <summary>The file format of the fields and catalogues.</summary>
    public OutputFormat Format { get; init; } = OutputFormat.Npy;
}

/// <summary>A file format for fields and catalogues.</summary>
public enum OutputFormat
{
    /// <summary>NumPy's .npy.</summary>
    Npy,

    [Named("hdf5")]
    Hdf5,

    Fits,
}
