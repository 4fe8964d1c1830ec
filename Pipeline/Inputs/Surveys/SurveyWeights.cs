namespace CovFlow.Inputs;

/// <summary>A survey's completeness weight: the product of its factors, times (a + b − 1) if it has two counts.</summary>
/// <remarks>
/// BOSS adds its counts of close pairs and failed redshifts (Reid et al. 2016). eBOSS multiplies them (Ross et al. 2020).
/// </remarks>
internal sealed record SurveyWeights(int[] Factors, int[] Counts, int? Fkp, int? Density)
{
    public int[] Columns => [.. Factors, .. Counts, .. ((int?[])[Fkp, Density]).OfType<int>()];

    /// <param name="byPlace">The weight of a table that has no names.</param>
    public static SurveyWeights Of(ColumnFile file, CatalogueOptions options, int[]? byPlace)
    {
        var (factors, counts) = (options.Factors("weight", file) ?? byPlace) is { } given ? (given, []) : Conventional(file);
        int? fkp = options.Pick("weight_fkp", file, () => KnownColumns.First(file.Columns, "weightfkp", "fkpweight", "wfkp"));
        return new(factors, counts, fkp, options.Pick("nz", file, () => KnownColumns.First(file.Columns, "nz", "nbar", "nx")));
    }

    public string FormulaIn(ColumnFile file)
    {
        IEnumerable<string> terms = Factors.Select(column => $"{file.Columns[column]}");
        if (Counts.Length > 0)
            terms = terms.Append($"({ObjectColumns.Names(file, Counts, " + ")} − 1)");
        return string.Join(" × ", terms.DefaultIfEmpty("1"));
    }

    private static (int[] Factors, int[] Counts) Conventional(ColumnFile file)
    {
        // DESI's WEIGHT is already the product of its other weights, but for WEIGHT_FKP.
        if (KnownColumns.First(file.Columns, "weight", "weights", "w", "weighttot", "wtot") is { } total)
            return ([total], []);
        int[] others = Present("weightsystot", "weightsys", "weightcomp", "weightzfail"), counts = Present("weightcp", "weightnoz");

        // The two surveys use the same names, but only BOSS's are whole numbers.
        bool isBoss = counts.Length == 2 && counts.All(column => ColumnSample.Of(file, column).All(double.IsInteger));
        return isBoss ? (others, counts) : ([.. others, .. counts], []);

        int[] Present(params string[] names) => [.. names.Select(name => KnownColumns.First(file.Columns, name)).OfType<int>()];
    }
}
