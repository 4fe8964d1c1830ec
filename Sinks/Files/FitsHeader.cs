using System.Globalization;
using System.Text;

namespace CovFlow.Sinks;

/// <summary>The header of one unit of a FITS file: cards of 80 characters in blocks of 2880 bytes (FITS Standard 4.0, §4).</summary>
internal static class FitsHeader
{
    public const int CardBytes = 80, BlockBytes = 2880;

    /// <summary>A primary unit with no data, which an extension can follow.</summary>
    public static byte[] EmptyPrimary { get; } = Encode([("SIMPLE", true), ("BITPIX", 8), ("NAXIS", 0), ("EXTEND", true)]);

    public static byte[] Encode(IEnumerable<(string Key, object Value)> cards)
    {
        IEnumerable<string> lines = cards.Select(card => $"{card.Key,-8}= {Format(card.Value)}").Append("END");
        string text = string.Concat(lines.Select(line => line.PadRight(CardBytes)));
        int blocks = (text.Length + BlockBytes - 1) / BlockBytes;
        return Encoding.ASCII.GetBytes(text.PadRight(blocks * BlockBytes));
    }

    /// <summary>Fills the last block of a unit's data with zeros.</summary>
    public static void EndData(Stream stream) => stream.Write(new byte[(BlockBytes - (stream.Position % BlockBytes)) % BlockBytes]);

    private static string Format(object value) => value switch
    {
        bool flag => $"{(flag ? 'T' : 'F'),20}",
        string text => Quote(text),
        double number => $"{number.ToString("0.0##############E+00", CultureInfo.InvariantCulture),20}",
        _ => string.Create(CultureInfo.InvariantCulture, $"{value,20}"),
    };

    /// <summary>Printable ASCII only, with quotes doubled, cut to fit the card.</summary>
    private static string Quote(string text)
    {
        // A value has 68 characters between its quotes, and the last letter may take two.
        const int MostLetters = 67;
        var quoted = new StringBuilder();
        foreach (char letter in text)
        {
            if (quoted.Length >= MostLetters)
                break;
            if (letter == '\'')
                quoted.Append("''");
            else
                quoted.Append(letter is >= ' ' and <= '~' ? letter : '?');
        }
        return $"'{quoted,-8}'";
    }
}
