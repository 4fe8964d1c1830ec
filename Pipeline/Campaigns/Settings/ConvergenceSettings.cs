namespace CovFlow.Campaigns;

/// <summary>The <c>[convergence]</c> section: when there are enough realisations.</summary>
public sealed record ConvergenceSettings
{
    /// <summary>Stops the campaign once every variance has a jackknife error of at most this fraction of itself.</summary>
    [Range(Min = 1e-4, Max = 1)]
    public double? Precision { get; init; }

    /// <summary>The statistics that the precision is asked of; by default, all.</summary>
    public IReadOnlyList<string>? Statistics { get; init; }

    /// <summary>How many parameters will be fitted, for the Dodelson–Schneider and Percival factors.</summary>
    [Range(Min = 1, Max = 1000)]
    public int Parameters { get; init; } = 1;
}
