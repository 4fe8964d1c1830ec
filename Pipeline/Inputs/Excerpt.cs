namespace CovFlow.Inputs;

/// <summary>A user's text made fit for a one-line message.</summary>
internal static class Excerpt
{
    public static string Of(ReadOnlySpan<char> text, int maxLength = 60)
    {
        string shown = text.Length > maxLength ? $"{text[..maxLength]}…" : text.ToString();
        return string.Concat(shown.Select(letter => char.IsControl(letter) ? ' ' : letter));
    }
}
