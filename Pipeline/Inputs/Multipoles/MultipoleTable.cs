namespace CovFlow.Inputs;

/// <summary>A file of multipoles as named columns, whatever its format.</summary>
/// <param name="Where">The place of a row for a message.</param>
internal sealed record MultipoleTable(string Path, string[] Names, double[][] Columns, Func<int, string> Where)
{
    // The weight 1/error² from n realisations scatters by √(2/n), which is a third here.
    private const int RealisationsForErrors = 20;

    public IReadOnlyList<string> Comments { get; init; } = [];

    public double? ShotNoise { get; init; }

    /// <summary>The statistic, if the file is one of CovFlow's summaries.</summary>
    public string? Statistic { get; init; }

    public long? Realisations { get; init; }

    public bool IsInRealSpace =>
        Statistic == "catalogue_power" || (Statistic is not null && Comments.Any(line => line.Contains("The objects are in real space")));

    public bool HasUsableErrors(List<CampaignMessage> messages)
    {
        if (Realisations is > 1 and < RealisationsForErrors)
            messages.Add(CampaignMessage.Note($"{Path}: errors from only {Realisations} realisations are too noisy, and are not used."));
        return Realisations is not < RealisationsForErrors;
    }
}

/// <summary>One tracer's multipoles, bin by bin in the file's order. They may hold nan.</summary>
internal sealed record MultipoleRows(double[] K, double[] Monopole, Func<int, string> Where)
{
    public double[]? Quadrupole { get; init; }

    public double[]? Modes { get; init; }

    public double[]? MonopoleError { get; init; }

    public double[]? QuadrupoleError { get; init; }
}
