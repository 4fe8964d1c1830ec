using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>Holds a table's stated units to <c>spectrum.units</c>. Prefixes are converted; h is never guessed.</summary>
internal static partial class SpectrumUnits
{
    /// <summary>The lengths in which k and P are given, in Mpc or Mpc/h.</summary>
    public static (double OfK, double OfPower) Lengths(NamedTable table, int k, int power, SpectrumRequest request)
    {
        (Heading kName, Heading powerName) = (table.Headings[k], table.Headings[power]);
        if (powerName.Key.EndsWith("2pi3", StringComparison.Ordinal) && request.Convention != PowerConvention.Covmos)
            throw new InputException($"{table.Path}: the header has {powerName}. Set spectrum.convention = \"covmos\".");
        if (table.Remarks.Any(line => line.Contains("dimensionless primordial")))
            throw new InputException($"{table.Path} is a primordial spectrum. Give the matter power spectrum.");

        string? ofK = Length().IsMatch(kName.Plain) || HubbleFactor().IsMatch(kName.Plain) ? kName.Text : Stated(table, UnitOfK());
        string? ofPower = Length().IsMatch(powerName.Plain) ? powerName.Text : Stated(table, UnitOfPower());
        if (ofK is not null && ofPower is not null && UnitsOf(ofK) != UnitsOf(ofPower))
        {
            throw new InputException(
                $"{table.Path}: the header has '{Excerpt.Of(ofK)}' and '{Excerpt.Of(ofPower)}', only one of them with h. "
                + "Give k in h/Mpc and P in (Mpc/h)³, which is P in Mpc³ times h³, or mend the header.");
        }

        if ((ofK ?? ofPower) is { } stated && UnitsOf(stated) != request.Units)
        {
            throw new InputException(
                $"{table.Path}: the header has '{Excerpt.Of(stated)}', but spectrum.units = {Choices.Quoted(request.Units)}. "
                + $"Set it to {Choices.Quoted(UnitsOf(stated))}, or mend the header.");
        }

        return (SizeOf(ofK), SizeOf(ofPower ?? ofK));
    }

    private static string? Stated(NamedTable table, Regex pattern) =>
        table.Remarks.Select(line => pattern.Match(line)).FirstOrDefault(match => match.Success)?.Value;

    private static WavenumberUnits UnitsOf(string text) =>
        HubbleFactor().IsMatch(Heading.Spell(text)) ? WavenumberUnits.HPerMpc : WavenumberUnits.PerMpc;

    private static double SizeOf(string? text) => Length().Match(Heading.Spell(text ?? "")).Value switch
    {
        "kpc" => 1e-3,
        "gpc" => 1e3,
        _ => 1,
    };

    private const string Unit =
        @"\s*(?:is |are )?(?:in (?:units of )?|[\[(:])[\s\[(]*(?:(?:h|1)[-^0-9/*\s]*|inverse |/)?[kmg]pc(?:[-^0-9/*\s)]*h\b)?";

    [GeneratedRegex(@"(?<![\w(])(?:k|wavenumbers?)" + Unit + @"|\bunits?(?: are|:|\s*=)\s*(?:1/mpc|mpc\^-1)(?!\s*h\b)")]
    private static partial Regex UnitOfK();

    [GeneratedRegex(@"\b(?:p|p_?k|p\(k\)|power)" + Unit)]
    private static partial Regex UnitOfPower();

    [GeneratedRegex("[kmg]pc")]
    private static partial Regex Length();

    [GeneratedRegex("(?<![a-z])k?h(?![a-z])|h(?:inv|per)?[kmg]pc|pc(?:over|per)?h|overh")]
    private static partial Regex HubbleFactor();
}
