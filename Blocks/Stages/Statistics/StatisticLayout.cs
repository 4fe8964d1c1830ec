namespace CovFlow.Stages.Statistics;

/// <summary>A named column of a statistic's summary, with one value a bin.</summary>
internal sealed record Column(string Name, double[] Values)
{
    public static Column Unknown(string name, int bins) => new(name, [.. Enumerable.Repeat(double.NaN, bins)]);
}

/// <summary>All that is known of a statistic before it is measured.</summary>
/// <param name="Coordinates">The columns that say which bin is which, such as k and modes. There is at least one.</param>
/// <param name="Predictions">The columns that follow the mean and its error. The first is <c>expected</c>.</param>
internal sealed record StatisticLayout(string Name, IReadOnlyList<Column> Coordinates, IReadOnlyList<Column> Predictions)
{
    public int Bins => Coordinates[0].Values.Length;

    /// <summary>Lines for the head of the summary: units and conventions.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<NamedArray> Arrays { get; init; } = [];

    /// <summary>Copies of the coordinates and the predictions, for a host.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> ColumnsByName() =>
        Coordinates.Concat(Predictions).ToDictionary(column => column.Name, IReadOnlyList<double> (column) => [.. column.Values]);

    public double[] Prediction(string name) => Predictions.First(column => column.Name == name).Values;
}
