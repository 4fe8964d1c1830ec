using CovFlow.Stages.Statistics;

namespace CovFlow.Sinks;

/// <summary>What layouts must satisfy for their results to be written, checked before any realisation is recorded.</summary>
internal static class LayoutRules
{
    /// <summary>The first rule that is broken, as a sentence, or null.</summary>
    public static string? FindFault(IReadOnlyList<StatisticLayout> layouts) =>
        FindNameFault(layouts.Select(layout => layout.Name)) ?? layouts.Select(FindFault).FirstOrDefault(fault => fault is not null);

    private static string? FindFault(StatisticLayout layout)
    {
        if (layout.Coordinates.Count == 0 || layout.Bins == 0)
            return $"{layout.Name} has no bins.";
        if (layout.Coordinates.Concat(layout.Predictions).FirstOrDefault(column => column.Values.Length != layout.Bins) is { } uneven)
            return $"{layout.Name} has {layout.Bins} bins, but its column {uneven.Name} has {uneven.Values.Length} values.";
        if (layout.Arrays.FirstOrDefault(array => !FillsItsShape(array)) is { } misshapen)
            return $"The array {misshapen.Name} of {layout.Name} does not have the shape ({string.Join(", ", misshapen.Shape)}).";
        return FindNameFault(ResultWriter.StandardArrays.Concat(layout.Arrays.Select(array => array.Name)));
    }

    private static bool FillsItsShape(NamedArray array) =>
        array.Shape.All(size => size >= 0) && array.Shape.Aggregate(1.0, (count, size) => count * size) == array.Length;

    /// <summary>Names become paths, so they must stay inside the folder, and differ even where the file system ignores case.</summary>
    private static string? FindNameFault(IEnumerable<string> names)
    {
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (string name in names)
        {
            if (name.Length == 0 || name[0] == '.' || !name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-' or '.'))
                return $"\"{name}\" cannot name a file. Use letters, digits, '_', '-' and, after the start, '.'.";
            if (!seen.Add(name))
                return $"The name \"{name}\" is already taken.";
        }
        return null;
    }
}
