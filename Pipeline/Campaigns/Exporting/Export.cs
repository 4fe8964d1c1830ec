namespace CovFlow.Campaigns;

/// <summary>The files that likelihood codes read.</summary>
public enum ExportFormat
{
    /// <summary>SACC in FITS, for angular spectra: Firecrown, TJPCov and CosmoSIS.</summary>
    Sacc,

    /// <summary>CosmoSIS's 2pt FITS, for angular spectra.</summary>
    Twopoint,

    /// <summary>lsstypes in HDF5, for power spectra and correlation functions: desilike.</summary>
    Lsstypes,

    /// <summary>Plain tables, for any statistic.</summary>
    Text,
}

/// <summary>Writes one statistic's mean, covariance, n(z) and windows for a likelihood code, from a results folder alone.</summary>
/// <remarks>A cut keeps the bins whose mean k, ℓ or r lies in its range, ends included.</remarks>
public sealed record Export
{
    /// <summary>The results of a campaign, finished or not, or of a measurement. They are only read.</summary>
    public required string Folder { get; init; }

    public required ExportFormat Format { get; init; }

    /// <summary>The file to write. What the format keeps apart goes beside it, as in NAME.window.h5.</summary>
    public required string File { get; init; }

    /// <summary>By default, the folder's only statistic that the format can hold.</summary>
    public string? Statistic { get; init; }

    /// <summary>In h/Mpc. All three sides of a bispectrum's triangle must pass.</summary>
    public double? KMin { get; init; }

    public double? KMax { get; init; }

    /// <summary>For angular spectra.</summary>
    public double? EllMin { get; init; }

    public double? EllMax { get; init; }

    /// <summary>For the correlation function, in Mpc/h.</summary>
    public double? RMin { get; init; }

    public double? RMax { get; init; }

    /// <summary>Which of 0, 2 and 4 to keep; by default, all.</summary>
    public IReadOnlyList<int>? Multipoles { get; init; }

    /// <exception cref="InputException">The folder has no such results, the format cannot hold them, or a cut does not apply.</exception>
    public ExportOutcome Write() => Exporter.Write(this);
}

/// <summary>What was exported.</summary>
/// <param name="Bins">The length of the data vector after the cuts.</param>
/// <param name="Files">All that were written, from the one that was asked for.</param>
/// <param name="Messages">Among them, whatever the files lack.</param>
public sealed record ExportOutcome(
    string Statistic, int Bins, long Realisations, IReadOnlyList<string> Files, IReadOnlyList<CampaignMessage> Messages);
