using System.Globalization;
using System.Text.RegularExpressions;

namespace CovFlow;

/// <summary>Amounts of memory or disk as people write them.</summary>
internal static partial class ByteSize
{
    private const string Prefixes = "KMGT";

    public static string Format(long bytes)
    {
        int power = Math.Clamp((int)Math.Log(Math.Max(bytes, 1), 1024), 1, Prefixes.Length);
        double amount = bytes / Math.Pow(1024, power);
        return $"{amount.ToString(amount < 100 ? "0.0#" : "0", CultureInfo.InvariantCulture)} {Prefixes[power - 1]}iB";
    }

    /// <summary>8GiB, and 8G as Slurm writes it, count in powers of 1024; 8GB in powers of 1000. A bare number is refused.</summary>
    public static bool TryParse(string text, out long bytes)
    {
        Match match = Pattern().Match(text);
        bytes = 0;
        if (!match.Success)
            return false;
        bool isDecimal = match.Groups[3].Value is "B" or "b";
        int power = 1 + Prefixes.IndexOf(match.Groups[2].Value, StringComparison.OrdinalIgnoreCase);
        double unit = Math.Pow(isDecimal ? 1000 : 1024, power);
        bytes = (long)(double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) * unit);
        return bytes > 0;
    }

    [GeneratedRegex(@"^\s*([0-9]+(?:\.[0-9]+)?)\s*([KMGT])(iB|i|B|)\s*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Pattern();
}
