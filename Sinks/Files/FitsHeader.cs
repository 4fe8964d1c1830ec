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
        string text = string.Concat(cards.Select(card => $"{card.Key,-8}= {Format(card.Value)}".PadRight(CardBytes))) + "END";
        return Encoding.ASCII.GetBytes(text.PadRight((text.Length + CardBytes - 3 + BlockBytes - 1) / BlockBytes * BlockBytes));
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
        var quoted = new StringBuilder();
        foreach (string piece in text.Select(letter => letter == '\'' ? "''" : letter is >= ' ' and <= '~' ? $"{letter}" : "?")
            .TakeWhile(_ => quoted.Length < 67))
            quoted.Append(piece);
        return $"'{quoted,-8}'";
    }
}
