namespace CovFlow.Inputs;

/// <summary>A table of P(k) to be read, and what the settings say of it.</summary>
internal sealed record SpectrumRequest
{
    public required string File { get; init; }

    /// <summary>The epoch of the table, in place of any that it gives.</summary>
    public double? Redshift { get; init; }

    public WavenumberUnits Units { get; init; }

    public PowerConvention Convention { get; init; }
}
