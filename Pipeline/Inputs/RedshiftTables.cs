using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>Reads tables of n(z) and b(z): z and a value, or the two edges of a bin and a value.</summary>
internal static class RedshiftTables
{
    /// <param name="perBin">Whether a bin's value is a total, to be spread over its width.</param>
    public static RedshiftTable Read(string path, string quantity, bool perBin, List<CampaignMessage> messages)
    {
        var table = TextTable.Read(path);
        messages.AddRange(table.Notes.Select(note => CampaignMessage.Warning($"{note}")));
        var (lowColumn, highColumn, valueColumn) = ColumnsOf(table);
        bool isBinned = highColumn != lowColumn;
        if (table.ColumnCount != (isBinned ? 3 : 2) || table.RowCount < (isBinned ? 1 : 2))
            throw new InputException(
                $"{path} has {table.RowCount} rows of {table.ColumnCount}. It must have the columns z and {quantity}, or zmin, zmax and {quantity}.");

        List<(double Redshift, double Value)> points = [];
        int last = table.RowCount - 1;
        foreach (int row in Enumerable.Range(0, table.RowCount).Select(i => table[0, lowColumn] > table[last, lowColumn] ? last - i : i))
        {
            double low = table[row, lowColumn], high = table[row, highColumn], value = table[row, valueColumn], reached = points.Count > 0
                ? points[^1].Redshift
                : -1;
            if (value is not (>= 0 and < double.PositiveInfinity) || low is not (>= 0 and < double.PositiveInfinity))
                throw new InputException(
                    Invariant($"{table.Where(row)}: {quantity} = {value} at z = {low}. Both must be finite, and cannot be negative."));
            if (!isBinned)
            {
                points.Add(low > reached
                    ? (low, value)
                    : throw new InputException(
                        Invariant($"{table.Where(row)}: z = {low} is out of order after {reached}. Sort the rows, or mend this one.")));
                continue;
            }

            // Edges that were printed to a few digits may not quite meet.
            if (!(high > low && double.IsFinite(high)) || (points.Count > 0 && Math.Abs(low - reached) > 1e-3 * (high - low)))
                throw new InputException(Invariant(
                    $"{table.Where(row)}: the bin from {low} to {high} does not follow on from the last. Three columns must be zmin, zmax and {quantity}, with a row of 0 for any gap."));
            points.AddRange(
                (points.Count > 0 ? reached : low, perBin ? value / (high - low) : value), (high, perBin ? value / (high - low) : value));
        }

        return new([.. points.Select(point => point.Redshift)], [.. points.Select(point => point.Value)]);
    }

    /// <summary>By name where a header has z, or zmin and zmax; else by place.</summary>
    private static (int Low, int High, int Value) ColumnsOf(TextTable table)
    {
        string[] names = [.. table.Names.Select(name => name.Replace("_", "", StringComparison.Ordinal).ToUpperInvariant())];
        var (low, high, single) = (Array.IndexOf(names, "ZMIN"), Array.IndexOf(names, "ZMAX"), Array.IndexOf(names, "Z"));
        if (low >= 0 && high >= 0)
            return (low, high, 3 - low - high);
        return table.ColumnCount == 3 ? (0, 1, 2) : single == 1 ? (1, 1, 0) : (0, 0, 1);
    }
}
