using System.Globalization;
using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>What a table of n(z) counts its objects in.</summary>
internal enum CountBasis
{
    SquareDegree,
    SquareArcminute,
    Steradian,
    Volume,
}

/// <summary>What the header of a table of n(z) says of its unit.</summary>
internal static partial class CountUnits
{
    /// <summary>No galaxies are denser than this, in (h/Mpc)³. A larger "nbar" is on the sky.</summary>
    private const double GreatestDensity = 0.5;

    /// <summary>The unit in the column's heading; or else the only one in the comments; or else what the names imply.</summary>
    public static CountBasis? BasisOf(NamedTable table, int column)
    {
        Heading heading = table.Headings[column];
        if (heading.Plain.Contains("arcmin"))
            return CountBasis.SquareArcminute;
        if (heading.Plain.Contains("deg"))
            return CountBasis.SquareDegree;
        if (heading.Plain.Contains("mpc") || heading.Plain.Contains("gpc") || heading.Key == "dndv")
            return CountBasis.Volume;
        if (Steradian().IsMatch(heading.Plain))
            return CountBasis.Steradian;

        bool isDensity = table.Columns[column].Values.Max() * ScaleOf(heading) < GreatestDensity && !IsDerivative(heading);
        bool isBesideVolumes = table.Find(RedshiftColumns.Volume()) is not null
            || table.Headings.Any(other => other.Key.EndsWith("fkp", StringComparison.Ordinal));
        if (isDensity && isBesideVolumes)
            return CountBasis.Volume;
        CountBasis[] stated =
            [.. UnitsIn(table).Select(BasisOf).Distinct().Where(basis => basis != CountBasis.Volume || !IsDerivative(heading))];
        bool isCalledADensity = Density().IsMatch(heading.Key) || table.Remarks.Any(ComovingDensity().IsMatch);
        if (stated is [var only])
            return only;
        return isDensity && isCalledADensity ? CountBasis.Volume : null;
    }

    /// <summary>Whether a comoving density is per Mpc³, with no h.</summary>
    public static bool LacksHubble(NamedTable table, int column)
    {
        string heading = table.Headings[column].Plain;
        string? unit = heading.Contains("pc") ? heading : UnitsIn(table).FirstOrDefault(match => match.Groups["volume"].Success)?.Value;
        return unit is not null && !Hubble().IsMatch(unit);
    }

    /// <summary>The factor of a density that is headed "n [1e-4 h^3/Mpc^3]", "10^4 nbar" or "n [(h/Gpc)^3]".</summary>
    public static double ScaleOf(Heading heading)
    {
        Match power = PowerOfTen().Match(heading.Plain);
        double scale = power.Success ? double.Exp10(-int.Parse(power.Groups[1].Value, CultureInfo.InvariantCulture)) : 1;
        return heading.Plain.Contains("gpc") ? 1e-9 * scale : scale;
    }

    /// <summary>Whether the column is headed as a count in a unit of redshift.</summary>
    public static bool IsDerivative(Heading heading) => Derivative().IsMatch(heading.Plain);

    /// <summary>True for dN/dz, false for the objects in a bin, and null if the header says neither.</summary>
    public static bool? IsPerRedshift(NamedTable table, int column)
    {
        Heading heading = table.Headings[column];
        if (IsDerivative(heading) || PerBin().IsMatch(heading.Plain))
            return IsDerivative(heading);
        if (heading.Key is "pz" or "pofz" or "pdf")
            return true;
        if (table.Headings.Any(other => other.Key == "dz") && (heading.Key == "n" || RedshiftColumns.Total().IsMatch(heading.Key)))
            return false;
        (bool perRedshift, bool perBin) = (table.Remarks.Any(Derivative().IsMatch), table.Remarks.Any(PerBin().IsMatch));
        return perRedshift == perBin || RedshiftColumns.Total().IsMatch(heading.Key) ? null : perRedshift;
    }

    /// <summary>The objects a square degree that 1 stands for.</summary>
    public static double InSquareDegrees(CountBasis basis) => basis switch
    {
        CountBasis.SquareArcminute => 3600,
        CountBasis.Steradian => 1 / RadialSelection.SquareDegreesInASteradian,
        _ => 1,
    };

    public static string Describe(CountBasis basis) => basis switch
    {
        CountBasis.SquareDegree => "a square degree",
        CountBasis.SquareArcminute => "a square arcminute",
        CountBasis.Steradian => "a steradian",
        _ => "a comoving volume",
    };

    /// <summary>A unit after a number, as in "27 galaxies per arcmin^2", is that number's and not the table's.</summary>
    private static IEnumerable<Match> UnitsIn(NamedTable table) =>
        table.Remarks.SelectMany(line => Unit().Matches(line).Where(unit => !EndsInNumber().IsMatch(line[..unit.Index])));

    private static CountBasis BasisOf(Match unit) => unit.Groups["volume"].Success ? CountBasis.Volume
        : unit.Value.Contains("arcmin") ? CountBasis.SquareArcminute
        : unit.Value.Contains("deg") ? CountBasis.SquareDegree
        : CountBasis.Steradian;

    [GeneratedRegex(
        @"(?:\bper|\ba|/)[\s_]*(?:sq(?:uare)?\.?[\s_]*)?(?:deg|arcmin|sterad|sr\b)|\b(?:deg|arcmin)\w*\^?-2|\bsr\^?-1"
        + @"|(?<volume>\bh\^?3[\s/]*mpc|\(h[\s/]*mpc(?:\^-1)?\)\^?3|\(mpc/h\)\^-3|mpc\^?-3(?:\s*h\b)?"
        + @"|(?:\bper (?:cubic )?|(?<!h\s*)/)\(?mpc(?:/h)?)")]
    private static partial Regex Unit();

    [GeneratedRegex(@"(?<![\w^/])[0-9][0-9.e+-]*\s*(?:gal\w*|objects|sources)?\s*$")]
    private static partial Regex EndsInNumber();

    [GeneratedRegex(@"(?<![a-z])sr(?![a-z])|sterad")]
    private static partial Regex Steradian();

    [GeneratedRegex("nbar|barn|comov|dens")]
    private static partial Regex Density();

    [GeneratedRegex(@"comoving (number )?density|\bnbar\b(?!\s*[=:~])")]
    private static partial Regex ComovingDensity();

    [GeneratedRegex("(?<![a-z])h(?![a-z])|h[mg]pc|pch")]
    private static partial Regex Hubble();

    [GeneratedRegex(@"(?:10\^|1e)\(?[-+]?([0-9]{1,2})")]
    private static partial Regex PowerOfTen();

    [GeneratedRegex(@"d\^?2?n[\s_/(]*(?:d\w+[\s_/]*)?dz|/\s*dz|per[ _](?:unit[ _](?:z|redshift)|dz)")]
    private static partial Regex Derivative();

    [GeneratedRegex(@"(?:per|each|/)[\s_]*(?:redshift |z[ -]?)?bin|^n_?bin$")]
    private static partial Regex PerBin();
}
