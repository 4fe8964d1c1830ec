using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>What each column of a table of multipoles holds, by its name.</summary>
internal sealed partial class MultipoleColumns
{
    private const string Uncertainty = "(?:err(?:or)?|sig(?:ma)?|σ|std(?:dev)?|unc(?:ertainty)?|(?<variance>var(?:iance)?))";
    private const string Power = "(?<times>k)?(?:(?:p|pk|pl|pell|power)(?<ell>[0-9])?k?|(?<ell>monopole|quadrupole|hexadecapole))";

    private readonly MultipoleTable table;
    private readonly string[] keys;
    private readonly List<string> readings = [];

    public MultipoleColumns(MultipoleTable table, List<CampaignMessage> messages)
    {
        (this.table, keys) = (table, [.. table.Names.Select(KeyOf)]);
        if (keys.Any(key => key is "mu" or "mumid" or "muavg" or "mucen"))
            throw new InputException($"{table.Path}: the table is in bins of k and μ. Save the multipoles instead.");
        K = Wavenumbers();
        Modes = Read(Find(ModesKey()), "modes");
        (Monopole, MonopoleError) = Multipole(0);
        (Quadrupole, QuadrupoleError) = Multipole(2);
        if (table.Statistic is null)
            messages.Add(CampaignMessage.Note($"{table.Path}: read {string.Join(", ", readings)}, in units of Mpc/h."));
    }

    public double[] K { get; }

    public double[]? Modes { get; }

    /// <summary>With a column <c>ell</c>, this and its error hold every multipole.</summary>
    public double[]? Monopole { get; }

    public double[]? MonopoleError { get; }

    public double[]? Quadrupole { get; }

    public double[]? QuadrupoleError { get; }

    /// <summary>Whether the names are nbodykit's, whose P0 has shot noise in it.</summary>
    public bool IsFromNbodykit =>
        table.Names.Any(name => name is "power_0" or "power_0.real" or "power.real")
        || (table.Names.Contains("power") && table.Names.Contains("modes"));

    /// <summary>Whether a name shows that its line is a header. Those of other statistics count, so that they are refused.</summary>
    public static bool IsKnown(string name)
    {
        string key = KeyOf(name);
        bool mayBeInATitle = key is "power" or "monopole" or "quadrupole";
        return !mayBeInATitle && (IsWavenumber(name) || PowerKey().IsMatch(key) || ModesKey().IsMatch(key) || OtherKey().IsMatch(key));
    }

    public static bool IsWavenumber(string name) => MeanKey().IsMatch(KeyOf(name)) || CentreKey().IsMatch(KeyOf(name));

    public double[]? Named(params string[] spellings) =>
        Array.FindIndex(keys, spellings.Contains) is >= 0 and var column ? table.Columns[column] : null;

    private static string KeyOf(string name) => ColumnNames.KeyOf(Decoration().Replace(name, "").Replace('₀', '0').Replace('₂', '2'));

    private static int? OrderOf(Match match) => match.Groups["ell"].Value switch
    {
        "" => null,
        "monopole" => 0,
        "quadrupole" => 2,
        "hexadecapole" => 4,
        var digit => digit[0] - '0',
    };

    private double[] Wavenumbers()
    {
        int? column = Find(MeanKey()) ?? Find(PlainKey()) ?? Find(CentreKey());
        if (column is { } found && InverseMpc().IsMatch(table.Names[found]))
            throw new InputException($"{table.Path}: '{Excerpt.Of(table.Names[found])}' is not in h/Mpc. Give k/h and P h³.");
        if (Read(column, "k") is { } k)
            return k;
        if (Named("kmin", "klow", "klo") is not { } low || Named("kmax", "khigh", "khi") is not { } high)
            throw Missing("k");
        readings.Add("the middle of each bin as k");
        return [.. low.Zip(high, (from, to) => (from + to) / 2)];
    }

    private (double[]? Values, double[]? Errors) Multipole(int ell)
    {
        Match[] powers = [.. keys.Select(key => PowerKey().Match(key is "mean" ? "p" : key))];
        int? column = Single(i => powers[i].Success && OrderOf(powers[i]) == ell, $"P{ell}");
        if (ell == 0)
            column ??= Single(i => powers[i].Success && OrderOf(powers[i]) is null, "P") ?? throw Missing("P0");
        if (column is not { } found)
            return (null, null);
        bool isTimesK = powers[found].Groups["times"].Success;

        // An error that names no multipole belongs to the nearest one before it.
        Match[] errors = [.. keys.Select(key => ErrorKey().Match(key))];
        bool Follows(int i) => Array.FindLastIndex(powers, i, power => power.Success) == found;
        bool IsOwnError(int i) => errors[i].Success && (OrderOf(errors[i]) is { } order ? order == ell : Follows(i));
        int? error = Single(IsOwnError, $"the error of P{ell}");
        double[]? values = Scaled(found, $"P{ell}", isTimesK, isVariance: false);
        if (error is not { } beside)
            return (values, null);
        GroupCollection parts = errors[beside].Groups;
        bool isErrorTimesK = parts["of"].Success ? parts["times"].Success : isTimesK;
        return (values, Scaled(beside, $"the error of P{ell}", isErrorTimesK, parts["variance"].Success));
    }

    private double[]? Scaled(int column, string meaning, bool isTimesK, bool isVariance) =>
        Read(column, $"{(isVariance ? "the square of " : "")}{(isTimesK ? "k times " : "")}{meaning}")?
            .Select((value, row) => (isVariance ? Math.Sqrt(value) : value) / (isTimesK ? K[row] : 1)).ToArray();

    private double[]? Read(int? column, string meaning)
    {
        if (column is not { } found)
            return null;
        readings.Add($"column {found + 1} as {meaning}");
        return table.Columns[found];
    }

    private int? Find(Regex pattern) => Array.FindIndex(keys, pattern.IsMatch) is >= 0 and var column ? column : null;

    private int? Single(Func<int, bool> matches, string meaning) => Enumerable.Range(0, keys.Length).Where(matches).ToArray() switch
    {
        [] => null,
        [var column] => column,
        _ => throw new InputException($"{table.Path}: the header names more than one column as {meaning}. Rename the others."),
    };

    private InputException Missing(string what) => new(
        $"{table.Path}: none of the columns '{Excerpt.Of(string.Join(' ', table.Names), 100)}' is {what}. Name them as in 'k P0 P2'.");

    // powspec numbers its columns, "P_0(6)", and nbodykit splits them, "power_0.real".
    [GeneratedRegex(@"(?<=[a-z]|_[0-9])\([0-9]+\)$(?<!^p\([0-9]\))|[._]real$", RegexOptions.IgnoreCase)]
    private static partial Regex Decoration();

    [GeneratedRegex("^(k(avg|ave|average|eff|mean)|meank)$")]
    private static partial Regex MeanKey();

    [GeneratedRegex("^(kh?|wavenumbers?)(hmpc1?)?$")]
    private static partial Regex PlainKey();

    [GeneratedRegex("^(kh?|wavenumbers?|k(cen|cent|center|centre|mid|bin))(hmpc1?)?$")]
    private static partial Regex CentreKey();

    [GeneratedRegex("^(n|num)?(mod|modes?)$|^nk$")]
    private static partial Regex ModesKey();

    [GeneratedRegex("^" + Power + "$")]
    private static partial Regex PowerKey();

    [GeneratedRegex($"^(?:{Uncertainty}(?:(?<of>{Power})|(?<ell>[0-9]))?|(?<of>{Power}){Uncertainty}|[de](?<of>{Power}))$")]
    private static partial Regex ErrorKey();

    [GeneratedRegex("^((xi|ξ)[0-9]?[rs]?|(log10|log|ln)(k|pk?[0-9]?)|delta2k?)$")]
    private static partial Regex OtherKey();

    [GeneratedRegex(@"^(?!.*(?<![a-z])k?h(mpc)?(?![a-z])).*mpc", RegexOptions.IgnoreCase)]
    private static partial Regex InverseMpc();
}
