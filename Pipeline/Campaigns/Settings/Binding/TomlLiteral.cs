using System.Collections;
using System.Globalization;

namespace CovFlow.Campaigns;

/// <summary>The values of settings, written as TOML that reads back to the same value.</summary>
internal static class TomlLiteral
{
    public static string Of(object value) => value switch
    {
        bool flag => flag ? "true" : "false",
        string text => $"\"{string.Concat(text.Select(Escape))}\"",
        Enum choice => Enum.IsDefined(choice.GetType(), choice) ? Choices.Quoted(choice) : choice.ToString(),
        double number => OfFloat(number),
        int or long => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        IEnumerable list => $"[{string.Join(", ", list.Cast<object>().Select(Of))}]",
        _ => throw new NotSupportedException($"A setting cannot have the type {value.GetType()}."),
    };

    public static string ChoicesOf(Type enumType) => string.Join(", ", Enum.GetValues(enumType).Cast<object>().Select(Of));

    private static string OfFloat(double number)
    {
        if (!double.IsFinite(number))
            return double.IsNaN(number) ? "nan" : number > 0 ? "inf" : "-inf";
        string digits = number.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');
        return digits.AsSpan().ContainsAny('.', 'e') ? digits : digits + ".0";
    }

    private static string Escape(char letter) =>
        letter is '"' or '\\' ? $"\\{letter}" : char.IsControl(letter) ? $"\\u{(int)letter:X4}" : letter.ToString();
}
