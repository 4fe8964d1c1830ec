using System.Globalization;
using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>What a catalogue's comments, cards or attributes say of its epoch, box and units, as in Rockstar's "#a = 0.5".</summary>
internal sealed partial class CatalogueHeader(IReadOnlyList<string> remarks)
{
    private readonly ILookup<string, double> numbers = remarks.SelectMany(remark => Assignment().Matches(remark)).ToLookup(
        match => ColumnNames.KeyOf(match.Groups["key"].Value),
        match => double.Parse(match.Groups["value"].Value.ToUpperInvariant().Replace('D', 'E'), CultureInfo.InvariantCulture));

    public double? Redshift => Number("redshift", "z", "zsnap") is >= 0 and var z ? z
        : Number("a", "scalefactor", "aexp") is > 0 and <= 1.001 and var a ? Math.Max(0, (1 / a) - 1)
        : null;

    public double? OmegaM => Number("om", "om0", "omegam", "omegam0", "omega0", "omegamatter") is > 0 and <= 1 and var share ? share : null;

    public double? Hubble => Number("h", "h0", "hubble", "hubbleparam") switch
    {
        > 0.2 and <= 1.5 and var h => h,
        > 20 and <= 150 and var kilometresASecond => kilometresASecond / 100,
        _ => null,
    };

    /// <summary>The side of the box, in whatever unit the file uses.</summary>
    public double? Box => Number("box", "boxsize", "lbox");

    /// <summary>From a line such as "Units: Positions in Mpc / h (comoving)".</summary>
    public string? PositionUnit => UnitOf("pos", "coo");

    public string? VelocityUnit => UnitOf("vel");

    /// <summary>The value of the first of the keys that is there. One that is given two values says nothing.</summary>
    private double? Number(params string[] keys) =>
        keys.Select(key => numbers[key].Distinct().ToArray()).FirstOrDefault(values => values.Length > 0) is [var only] ? only : null;

    private string? UnitOf(params string[] quantities) => remarks.SelectMany(remark => UnitStatement().Matches(remark))
        .FirstOrDefault(match => quantities.Contains(match.Groups["what"].Value[..3].ToLowerInvariant()))?.Groups["unit"].Value.Trim();

    // A range, as in "z = 0 to 500" or "z = 0.4-0.6", is not a value.
    [GeneratedRegex(
        @"(?<![\w/-])(?<key>(?:box |scale[ -])?[a-z]\w*)\s*[=:]\s*"
        + @"(?<value>(?>[-+]?[0-9]*\.?[0-9]+(?:[ed][-+]?[0-9]+)?))(?!\s*(?:to\b|-|\.\.)|,[0-9])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Assignment();

    [GeneratedRegex(
        @"\b(?<what>positions?|coordinates|velocit(?:y|ies))\s*(?:are |is )?(?:in |[:=\[(])"
        + @"(?<unit>[^,;]*?(?:pc|m ?/ ?s|m s)(?:(?! and )[^,;])*)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex UnitStatement();
}
