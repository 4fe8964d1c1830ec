using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>Turns the units that a header names into factors to Mpc/h and km/s.</summary>
internal static partial class CatalogueUnits
{
    public static bool IsLength(string unit) => Parsecs().IsMatch(unit.ToLowerInvariant());

    /// <summary>The factor for each of the columns. The user's unit comes first, then the column's own, then the header's.</summary>
    public static double[] OfPositions(ColumnFile file, int[] columns, CatalogueOptions options, List<CampaignMessage> messages)
    {
        var header = new CatalogueHeader(file.Remarks);
        string[] own = [.. columns.Select(column => file.Columns[column].Unit)];
        string shared = own.FirstOrDefault(unit => unit.Length > 0) ?? header.PositionUnit ?? "";
        string[] units = [.. own.Select(unit => options.Unit ?? (unit.Length > 0 ? unit : shared))];
        if (options.Unit is { } given && !IsLength(given))
            throw new InputException($"{file.Path}: '{Excerpt.Of(given)}' is not a unit of positions, such as Mpc/h, kpc/h or Mpc.");
        var factors =
            units.Distinct().ToDictionary(unit => unit, unit => OfLength(unit, header.Hubble ?? options.Hubble, file.Path, messages));
        return [.. units.Select(unit => factors[unit])];
    }

    /// <summary>Null for a unit that cannot be converted.</summary>
    public static double? OfVelocity(string unit) => Velocity().Match(unit.ToLowerInvariant()) switch
    {
        _ when unit.Length == 0 => 1,
        { Success: false } => null,
        _ when unit.Contains("sqrt", StringComparison.OrdinalIgnoreCase) => null,
        var match => match.Groups["prefix"].Value switch { "k" => 1, "c" => 1e-5, _ => 1e-3 },
    };

    private static double OfLength(string unit, double? hubble, string path, List<CampaignMessage> messages)
    {
        string text = unit.ToLowerInvariant(), stated = $"{path}: the positions are in '{Excerpt.Of(unit)}'";
        if (NotComoving().IsMatch(text))
            throw new InputException($"{stated}. Convert them to comoving Mpc/h or, if the header is wrong, give --unit.");
        if (Parsecs().Match(text) is not { Success: true } match)
        {
            if (unit.Length > 0)
                messages.Add(CampaignMessage.Warning($"{stated}, which is not a known unit. They are taken to be in Mpc/h."));
            return 1;
        }

        double factor = match.Groups["prefix"].Value switch { "g" => 1e3, "m" => 1, "k" => 1e-3, _ => 1e-6 };
        if (!LittleH().IsMatch(text))
        {
            factor *= hubble ?? throw new InputException(
                $"{stated}, and Mpc/h needs h. Give --set cosmology.h=VALUE or, if the header is wrong, --unit Mpc/h.");
        }

        if (factor != 1)
            messages.Add(CampaignMessage.Note($"{stated}, and are multiplied by {factor:G6} to give Mpc/h."));
        return factor;
    }

    [GeneratedRegex("(?<![a-z])h?c?(?<prefix>[kmg]?)(?:pc|(?:ilo|ega|iga)?parsec)")]
    private static partial Regex Parsecs();

    [GeneratedRegex("(?<![a-z])(?:little)?h(?![a-z])|pch|h[kmg]pc")]
    private static partial Regex LittleH();

    [GeneratedRegex(@"physical|proper|\bp[km]pc|^(?:[ck]?m|deg\w*|rad\w*|au|ly|box.*|cells?|grid.*)$")]
    private static partial Regex NotComoving();

    [GeneratedRegex(@"(?<![a-z])(?<prefix>[kc]?)m[\s/_.*]*s(?:ec)?(?![a-z])")]
    private static partial Regex Velocity();
}
