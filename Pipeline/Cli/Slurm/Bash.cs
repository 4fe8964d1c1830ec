using System.Text;

namespace CovFlow.Cli;

/// <summary>Text as bash words that stand for exactly that text.</summary>
internal static class Bash
{
    /// <remarks>Control characters become escapes: sbatch refuses a script with CR LF, and looks for directives in every line.</remarks>
    public static string Quote(string text)
    {
        if (text.Contains('\0', StringComparison.Ordinal))
            throw new InputException($"'{text}' holds a NUL character, which no program can be given. Remove it.");
        return $"'{string.Concat(text.Select(Escape))}'";
    }

    public static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    private static string Escape(char letter) => letter switch
    {
        '\'' => @"'\''",
        _ when char.IsControl(letter) => $"'$'{string.Concat(Encoding.UTF8.GetBytes([letter]).Select(code => $@"\x{code:x2}"))}''",
        _ => letter.ToString(),
    };
}
