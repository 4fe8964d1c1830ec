using System.Globalization;
using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>What the columns of a table of P(k) are called. The patterns match a <see cref="Heading.Key"/>.</summary>
internal static partial class SpectrumNames
{
    private const string Number = @"(?>[0-9]*\.?[0-9]+(?:e[-+]?[0-9]+)?)";

    public static bool IsKnown(Heading heading) => IsPower(heading) || IsSomethingElse(heading);

    public static bool IsWavenumber(Heading heading) =>
        ((Regex[])[Wavenumber(), BinCentre(), BinLow()]).Any(pattern => pattern.IsMatch(heading.Key));

    /// <summary>Whether the column is P, or P times a power of k.</summary>
    public static bool IsPower(Heading heading)
    {
        if (heading.IsError || NotMonopole().IsMatch(heading.Key))
            return false;
        bool isEpochAlone = heading.Key is ['z' or (>= '0' and <= '9'), ..] && RedshiftOf(heading) is not null;
        return isEpochAlone || Power().IsMatch(heading.Key) || WeightOf(heading) is not null;
    }

    public static bool IsSomethingElse(Heading heading)
    {
        Regex[] others =
            [Wavenumber(), BinCentre(), BinLow(), BinHigh(), Modes(), Redshift(), Ell(), Transfer(), Species(), NotMonopole(), Other()];
        return !IsPower(heading) && (heading.IsError || others.Any(pattern => pattern.IsMatch(heading.Key)));
    }

    /// <summary>For a column of Factor · k^Exponent · P; null for any other.</summary>
    public static (double Factor, double Exponent)? WeightOf(Heading heading)
    {
        if (Dimensionless().IsMatch(heading.Key))
            return (1 / (2 * Math.PI * Math.PI), 3);
        if (!Weighted().IsMatch(heading.Key))
            return null;
        Match exponent = Exponent().Match(heading.Plain);
        return (1, exponent.Success ? Parse(exponent.Groups[1].Value) : 1);
    }

    /// <summary>From "P(z=1)", "z=0.5", "Pk_z0p5" or "P(a=0.5)", or a bare "0.5".</summary>
    public static double? RedshiftOf(Heading heading)
    {
        if (heading.Text.Contains('.') && NumberText.TryParse(heading.Text, '.', out double bare))
            return bare >= 0 ? bare : null;
        if (ColumnEpoch().Match(heading.Plain) is not { Success: true } match)
            return null;
        double value = Parse(match.Groups["value"].Value.Replace('p', '.').Replace('_', '.').Replace(',', '.'));
        if (!match.Groups["a"].Success)
            return value;
        return value is > 0 and <= 1 ? (1 / value) - 1 : null;
    }

    /// <summary>The redshifts that the comments give, in their order, as in "z = 1", "redshifts: 0, 0.5, 1" or "a = 0.5".</summary>
    public static double[] RedshiftsIn(IEnumerable<string> remarks)
    {
        Match[] matches = [.. remarks.Reverse().SelectMany(remark => StatedEpoch().Matches(DecimalComma().Replace(remark, ".")))];
        double[] Values(bool ofScale) => [.. matches.Where(match => match.Groups["a"].Success == ofScale)
            .SelectMany(match => match.Groups["value"].Captures).Select(capture => Parse(capture.Value)).Where(double.IsFinite).Distinct()];
        return Values(ofScale: false) is [_, ..] redshifts
            ? redshifts
            : [.. Values(ofScale: true).Where(a => a is > 0 and <= 1).Select(a => (1 / a) - 1)];
    }

    [GeneratedRegex("^(kh?1?|k(eff|avg|mean)|wavenumbers?)$")]
    public static partial Regex Wavenumber();

    [GeneratedRegex("^k(c|cen|cent(er|re|ral)|mid|bin|ave?|average|3d|vals?|s|overh)$")]
    public static partial Regex BinCentre();

    [GeneratedRegex("^k(min|lo|low|lower|left)$")]
    public static partial Regex BinLow();

    [GeneratedRegex("^k(max|hi|high|upper|right)$")]
    public static partial Regex BinHigh();

    [GeneratedRegex("^(n|nk|(n|num|number)?(of)?modes?|nmod|counts?)$")]
    public static partial Regex Modes();

    [GeneratedRegex("^(z|redshift)$")]
    public static partial Regex Redshift();

    [GeneratedRegex("^(l|ell|multipole)$")]
    public static partial Regex Ell();

    /// <summary>T(k), and the columns that only the transfer functions of CAMB and CLASS have.</summary>
    [GeneratedRegex(
        "^(t2?k?2?|tf|tk.*|tofk|transfer.*|(t|d|delta)(cdm|c|b|g|m|ur|nu|tot|total|baryon|photon|ncdm[0-9]*)k?2?|photons?|massnu)$")]
    public static partial Regex Transfer();

    [GeneratedRegex("^(cdm|baryons?|nu|neutrinos?|nonu|weyl)$")]
    private static partial Regex Species();

    [GeneratedRegex("^(p|pk.*|pofk|p(lin|nl|nonlin|m|0|z[0-9]|a[0-9]|gg|hh|dd|cb|tot|halofit|2pi3).*|ps|power.*"
        + "|mono(pole)?|(non)?lin(ear)?p(k|ower.*)?)$")]
    private static partial Regex Power();

    [GeneratedRegex("^k?(p|pk|power)([1-4]k?|shot.*|noise|imag)$|^(quad|hexa|sqrt)|ratio|^pk?pk?(nw|lin|smooth)")]
    private static partial Regex NotMonopole();

    [GeneratedRegex("^(delta(2|sq)|d2k?$|dimensionless|k3.*p.*2pi2|k32pi2p)")]
    private static partial Regex Dimensionless();

    [GeneratedRegex("^k[0-9]*(x|times)?(p|pk|p0k?|p(lin|nl|m)k?|power)(z[0-9p]+)?$")]
    private static partial Regex Weighted();

    [GeneratedRegex(@"k\^?\(?([0-9]+(?:\.[0-9]+)?)")]
    private static partial Regex Exponent();

    [GeneratedRegex("^(r|s|mu|theta|xi.*|[cd](l|ell)|k[23]|kpar|kperp|deltak?|shot.*|noise|sn|ratio|boost|bias|bk|index|bin|tracer[ab])$")]
    private static partial Regex Other();

    [GeneratedRegex(@"(?:(?<![a-z])(?:pk?)?z\s*[=_]?|(?<![a-z])(?<a>a)\s*=)\s*(?<value>[0-9]+(?:[.p_,][0-9]+)?(?:e[-+][0-9]+)?)")]
    private static partial Regex ColumnEpoch();

    // Not the epoch at which σ8 is quoted or a simulation starts, nor a range.
    [GeneratedRegex(
        @"(?<!(?:sigma_?8\b[^,;]{0,16}(?:\bat |\()|(?:normali[sz]ed|initial(?! cond)|start\w*|reioni\w+)\b[^,;]{0,24}))(?<![\w/-])"
        + @"(?:(?:z|z_?(?:eff|pk|out|snap))\s*[=:]|redshifts?\s*[=:]?|(?<a>a|scale[ _]factor)\s*=)\s*\[?"
        + "(?<value>" + Number + @")(?!\s*(?:to\b|-\s*[0-9]|\.\.))(?:[\s,;]+(?<value>" + Number + @")(?=\s*(?:$|[,;\]0-9])))*")]
    private static partial Regex StatedEpoch();

    [GeneratedRegex(@"(?<=[=:]\s*[0-9]+),(?=[0-9]+(?![0-9.,]))")]
    private static partial Regex DecimalComma();

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);
}
