using CovFlow.Stages;
using CovFlow.Stages.Statistics;

namespace CovFlow.Sinks;

/// <summary>
/// All of a campaign's statistics, one after another, as a further statistic: its covariance has the blocks between them.
/// </summary>
internal static class JointStatistic
{
    public const string Name = "joint";

    /// <summary>The statistics and, if there are several, their join.</summary>
    public static IReadOnlyList<StatisticLayout> Including(IReadOnlyList<StatisticLayout> layouts)
    {
        if (layouts.Count < 2)
            return layouts;
        Column[] coordinates =
        [
            Each("statistic", (number, layout) => Enumerable.Repeat((double)number, layout.Bins)),
            Each("bin", (_, layout) => Enumerable.Range(0, layout.Bins).Select(bin => (double)bin)),
            Each("coordinate", (_, layout) => layout.Coordinates[0].Values),
        ];
        string key = string.Join(", ", layouts.Select((layout, number) => $"{number} = {layout.Name}"));
        return
        [
            .. layouts,
            new(Name, coordinates, [Each("expected", (_, layout) => layout.Predictions[0].Values)])
            {
                Notes =
                [
                    $"Each row is that of the matrices here. statistic: {key}.",
                    "bin is the row in that statistic's own summary, from 0, and coordinate is its first column.",
                ],
            },
        ];

        Column Each(string name, Func<int, StatisticLayout, IEnumerable<double>> values) =>
            new(name, [.. layouts.SelectMany((layout, number) => values(number, layout))]);
    }

    /// <summary>A realisation's bins for one of the layouts that <see cref="Including"/> gave.</summary>
    public static ReadOnlySpan<double> BinsOf(RealisationResult result, string statistic, IReadOnlyList<StatisticLayout> layouts) =>
        statistic == Name
        ? (double[])[.. layouts.Where(layout => layout.Name != Name).SelectMany(layout => result.Values[layout.Name].ToArray())]
        : result.Values[statistic].Span;
}
