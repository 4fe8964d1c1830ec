namespace CovFlow.Inputs;

/// <summary>A table of P(k) to be read, and what the settings say of it.</summary>
internal sealed record SpectrumRequest
{
    public required string File { get; init; }

    /// <summary>The epoch of the table, in place of any that it gives.</summary>
    public double? Redshift { get; init; }

    /// <summary>The epoch to be simulated, which picks among a table's several if <see cref="Redshift"/> does not.</summary>
    public double? PreferredRedshift { get; init; }

    /// <summary>The column of P, as <see cref="ColumnChoice"/> takes it.</summary>
    public string? Column { get; init; }

    public WavenumberUnits Units { get; init; }

    public PowerConvention Convention { get; init; }
}
