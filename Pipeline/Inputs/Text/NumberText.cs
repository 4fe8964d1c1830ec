using System.Globalization;
using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>Numbers as C, Fortran, Python and spreadsheets write them.</summary>
internal static partial class NumberText
{
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
    private const int MaxLength = 400;

    public static bool IsNumber(string cell) => TryParse(cell, '.', out _) || TryParse(cell, ',', out _);

    /// <summary>Reads a number whose decimal mark is '.' or ','. The other may only part groups of three digits.</summary>
    public static bool TryParse(ReadOnlySpan<char> cell, char decimalMark, out double value) =>
        (decimalMark == '.' && double.TryParse(cell, Plain, CultureInfo.InvariantCulture, out value))
        || TryParseRewritten(cell, decimalMark, out value);

    /// <summary>A number from a comment, where a comma can only be the decimal mark.</summary>
    public static double? FiniteOrNull(string text) =>
        TryParse(text.Replace(',', '.'), '.', out double value) && double.IsFinite(value) ? value : null;

    private static bool TryParseRewritten(ReadOnlySpan<char> cell, char decimalMark, out double value)
    {
        value = 0;
        cell = cell.Trim();
        if (cell.Length is 0 or > MaxLength)
            return false;
        if (cell.TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase))
        {
            value = cell[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
            return true;
        }

        int mark = cell.IndexOf(decimalMark);
        int integerLength = mark < 0 ? cell.Length : mark;
        bool isGrouped = GroupedInteger().IsMatch(cell[..integerLength]);
        Span<char> plain = stackalloc char[cell.Length + 1];
        int length = 0;
        for (int i = 0; i < cell.Length; i++)
        {
            char letter = cell[i] is '\u2212' or '\u2013' ? '-' : cell[i];
            if (isGrouped && i > 0 && i < integerLength && !char.IsAsciiDigit(letter))
                continue;
            if (letter is '.' or ',' && letter != decimalMark)
                return false;

            // Fortran drops the letter to make room for a three-digit exponent: 3.14-114.
            if (letter is '+' or '-' && mark >= 0 && i > mark && i == cell.Length - 4 && char.IsAsciiDigit(cell[i - 1]))
                plain[length++] = 'e';
            plain[length++] = letter switch { ',' => '.', 'D' or 'd' or 'Q' or 'q' => 'e', _ => letter };
        }
        return double.TryParse(plain[..length], Plain, CultureInfo.InvariantCulture, out value);
    }

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}([.,'\u2019 \u00A0\u202F\u2009])[0-9]{3}(\1[0-9]{3})*$")]
    private static partial Regex GroupedInteger();
}
