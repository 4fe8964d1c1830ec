using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>The columns of a table of n(z) or b(z): z, or one or both edges of a bin, and the values that are summed.</summary>
internal sealed partial record RedshiftColumns(int? Centre, int? Low, int? High, int[] Values)
{
    /// <summary>Edges that were printed to a few digits meet to within this share of a bin.</summary>
    public const double EdgeTolerance = 1e-3;

    public bool IsBinned => (Low ?? High) is not null;

    public bool HasBothEdges => Low is not null && High is not null;

    public static bool IsKnown(Heading heading) => IsRedshift(heading) || IsCount(heading) || IsBias(heading) || IsAside(heading);

    /// <param name="choice">A column, or several joined by +.</param>
    /// <param name="key">The setting that makes that choice.</param>
    public static RedshiftColumns Of(NamedTable table, bool ofBias, string? choice, string key)
    {
        RedshiftColumns axis = AxisOf(table);
        int?[] taken = [axis.Centre, axis.Low, axis.High];
        if (choice is not null)
        {
            int[] chosen = [.. choice.Split('+').Select(table.Choose)];
            return chosen.Any(column => taken.Contains(column) || IsAside(table.Headings[column]))
                ? throw new InputException($"{table.Path}: {key} = \"{Excerpt.Of(choice)}\" is no column of values. It has {table.List()}.")
                : axis with { Values = chosen };
        }

        Func<Heading, bool> isWanted = ofBias ? IsBias : IsCount;
        int[] named = [.. table.Where(isWanted).Where(column => !taken.Contains(column))];
        int[] values = named.Length > 0 ? named : [.. table.Where(heading => !IsKnown(heading)).Where(column => !taken.Contains(column))];

        // BOSS and DESI give the counts and volumes that n̄ came from beside it.
        if (values.Where(column => !Total().IsMatch(table.Headings[column].Key)).ToArray() is [var density])
            values = [density];
        else if (values.Where(column => table.Headings[column].Key == "nbar").ToArray() is [var comoving])
            values = [comoving];
        if (values.Length == 1)
            return axis with { Values = values };
        string quantity = ofBias ? "b" : "n";
        throw new InputException(values.Length == 0
            ? $"{table.Path}: no column is {quantity}(z). It has {table.List()}. It needs z and {quantity}, or zmin, zmax and {quantity}."
            : $"{table.Path}: {values.Length} columns could be {quantity}(z). It has {table.List()}. Choose one with {key}"
                + (ofBias ? "." : ", for the cone or for each of the [[tracers]], or sum several, as in \"2+3\"."));
    }

    /// <summary>The objects in a bin.</summary>
    [GeneratedRegex("^(n(bin|gals?|obj|objects|tot|total|perbin)|counts?.*|number|num|total.*|weighted.*)$")]
    public static partial Regex Total();

    [GeneratedRegex("^(shell|bin|comoving|d)?vol|^d?v(bin|shell)?$")]
    public static partial Regex Volume();

    private static RedshiftColumns AxisOf(NamedTable table)
    {
        (int? centre, int? low, int? high) = (table.Find(Middle()), table.Find(LowEdge()), table.Find(HighEdge()));
        if (low is not null && high is not null)
            return new(centre, low, high, []);

        // A title of the right length, such as "galaxy redshift", is no header.
        bool isHeader = table.Headings.Count(IsKnown) > 1 || centre is 0 || table.Headings.Any(heading => heading.Key == "z");
        int count = table.Columns.Length;
        if (count > 2 && AreEdges(table, 0, 1))
            return new(count > 3 && LiesBetween(table, 2, 0, 1) ? 2 : null, 0, 1, []);
        if (count > 3 && AreEdges(table, 1, 2) && LiesBetween(table, 0, 1, 2))
            return new(0, 1, 2, []);
        if (count > 3 && AreEdges(table, 0, 2) && LiesBetween(table, 1, 0, 2))
            return new(1, 0, 2, []);
        if (centre is not null && isHeader)
            return AsDescribed(table, centre.Value);
        if ((low ?? high) is not null)
            return new(null, low, high, []);
        if (Distance().IsMatch(table.Headings[0].Key))
            throw new InputException($"{table.Path}: no column is a redshift. It has {table.List()}.");

        // Three columns that rise side by side are bins with a gap, which is reported by its line.
        bool areBins = count == 3 && table.Columns[0].Values.Zip(table.Columns[1].Values).All(row => row.Second > row.First)
            && table.Columns[1].Values.Max() < 2 * table.Columns[0].Values.Max();
        return areBins ? new(null, 0, 1, []) : AsDescribed(table, 0);
    }

    /// <summary>A column of z is of bins' edges if its heading or a comment says so in words.</summary>
    private static RedshiftColumns AsDescribed(NamedTable table, int column)
    {
        bool[] areLower = [.. table.Remarks.Append(table.Headings[column].Plain).SelectMany(line => EdgeInWords().Matches(line))
            .Select(match => match.Groups["low"].Success).Distinct()];
        return areLower switch
        {
            [true] => new(null, column, null, []),
            [false] => new(null, null, column, []),
            _ => new(column, null, null, []),
        };
    }

    /// <summary>Whether each bin starts where another ends.</summary>
    private static bool AreEdges(NamedTable table, int low, int high)
    {
        (double Low, double High)[] bins = [.. table.Columns[low].Values.Zip(table.Columns[high].Values).Order()];
        // In so few rows, values could meet the next redshift by chance.
        if (bins.Length <= 2 && (IsCount(table.Headings[high]) || IsBias(table.Headings[high])))
            return false;
        return bins.All(bin => bin.High > bin.Low) && bins.Zip(bins.Skip(1)).All(pair => Meets(pair.First.High, pair.Second));

        static bool Meets(double end, (double Low, double High) next) => Math.Abs(next.Low - end) <= EdgeTolerance * (next.High - next.Low);
    }

    private static bool LiesBetween(NamedTable table, int middle, int low, int high)
    {
        var rows = table.Columns[low].Values.Zip(table.Columns[middle].Values, table.Columns[high].Values);
        return !IsCount(table.Headings[middle]) && rows.All(row => row.First < row.Second && row.Second < row.Third);
    }

    public static bool IsRedshift(Heading heading) =>
        Middle().IsMatch(heading.Key) || LowEdge().IsMatch(heading.Key) || HighEdge().IsMatch(heading.Key);

    private static bool IsCount(Heading heading) => !IsAside(heading) && (Count().IsMatch(heading.Key) || Total().IsMatch(heading.Key));

    private static bool IsBias(Heading heading) => !heading.IsError && Bias().IsMatch(heading.Key);

    private static bool IsAside(Heading heading) =>
        heading.IsError || Volume().IsMatch(heading.Key) || Distance().IsMatch(heading.Key)
            || heading.Key is "wfkp" or "weightfkp" or "dz" or "area";

    [GeneratedRegex(@"\b(?:(?<low>left|lower)|right|upper)[ -](?:bin[ -])?edge")]
    private static partial Regex EdgeInWords();

    [GeneratedRegex("^(z|redshift)(bin)?(c|cen|cent(er|re|ral)|mid|middle|mean|avg|eff|true|spec|phot)?$")]
    private static partial Regex Middle();

    [GeneratedRegex("^((z|redshift)?(bin|edge)?(min|lo|low|lower|left|start)(edges?)?(z|redshift)?|zl|zedges?)$")]
    private static partial Regex LowEdge();

    [GeneratedRegex("^((z|redshift)?(bin|edge)?(max|hi|high|up|upper|right|end)(edges?)?(z|redshift)?|z[hru])$")]
    private static partial Regex HighEdge();

    [GeneratedRegex("^(10[0-9]|1e[0-9])?(n|n[0-9]+z?|nz.*|nofz.*|nbar.*|barn.*|d2?n.*dz.*|dndv|pdf|n(per|deg|arcmin|dens"
        + "|comov).*|(number|comoving)?density.*|pz|pofz|bin[0-9]+)$")]
    private static partial Regex Count();

    [GeneratedRegex("^(b|b1z?|bz.*|bofz|bg|(gal|galaxy|linear)?bias.*)$")]
    private static partial Regex Bias();

    [GeneratedRegex("^(r|chi|dc|(comoving)?dist(ance)?|scalefactor)$")]
    private static partial Regex Distance();
}
