using System.Buffers;

namespace CovFlow.Inputs;

/// <summary>Cuts a line of a table into its comment and its cells.</summary>
internal static class Cells
{
    /// <summary>The delimiter that stands for any run of blanks and tabs.</summary>
    public const char Blanks = ' ';

    /// <summary>The delimiters in the order to try them: those that a number cannot contain come first.</summary>
    public static readonly char[] Delimiters = [';', '|', ',', Blanks];

    // With the no-break and zero-width spaces of pasted text, and the end-of-file mark of DOS.
    private const string Padding = " \t\f\v\u00A0\u200B\uFEFF\u001A";

    private static readonly SearchValues<char> BlankCharacters = SearchValues.Create(Padding);
    private static readonly SearchValues<char> EmptyRowCharacters = SearchValues.Create(Padding + ",;|\"");
    private static readonly string[] SpreadsheetErrors = ["#N/A", "#NUM!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NULL!"];

    /// <summary>The line up to any comment; empty if it has no cell with anything in it.</summary>
    public static ReadOnlySpan<char> ContentOf(ReadOnlySpan<char> line)
    {
        int hash = line.IndexOf('#');
        if (hash >= 0 && !IsSpreadsheetError(line[hash..]))
            line = line[..hash];
        int first = line.IndexOfAnyExcept(EmptyRowCharacters);
        return first < 0 || line[first..] is ['%' or '!', ..] or ['/', '/', ..] ? [] : line;
    }

    /// <summary>The words of a line that has no content, without the marks that make it a comment.</summary>
    public static string CommentOf(ReadOnlySpan<char> line) => line.TrimStart(Padding + ",;|\"#%!/").TrimEnd(Padding + ",;|\"").ToString();

    /// <summary>Finds the cells, less their padding and quotes. Empty cells are kept, but for those at the end.</summary>
    public static void Split(ReadOnlySpan<char> line, char delimiter, List<Range> cells)
    {
        cells.Clear();
        for (int start = 0; start < line.Length;)
        {
            while (start < line.Length && BlankCharacters.Contains(line[start]) && (delimiter == Blanks || line[start] != delimiter))
                start++;
            int quoted = line[start..] is ['"', .. var rest] ? rest.IndexOf('"') + 1 : 0;
            ReadOnlySpan<char> tail = line[(start + quoted)..];
            int length = delimiter == Blanks ? tail.IndexOfAny(BlankCharacters) : tail.IndexOf(delimiter);
            int end = length < 0 ? line.Length : start + quoted + length;
            cells.Add(Unwrap(line, start, end));
            start = end + 1;
        }
        while (cells.Count > 0 && line[cells[^1]].IsEmpty)
            cells.RemoveAt(cells.Count - 1);
    }

    public static string[] Split(string line, char delimiter)
    {
        List<Range> cells = [];
        Split(line, delimiter, cells);
        return [.. cells.Select(cell => line[cell])];
    }

    private static Range Unwrap(ReadOnlySpan<char> line, int start, int end)
    {
        while (end > start && BlankCharacters.Contains(line[end - 1]))
            end--;
        return line[start..end] is ['"', .., '"'] ? (start + 1)..(end - 1) : start..end;
    }

    // A row that starts with #N/A has lost a value. Taken for a comment, it would vanish.
    private static bool IsSpreadsheetError(ReadOnlySpan<char> text)
    {
        foreach (string error in SpreadsheetErrors)
        {
            if (text.StartsWith(error))
                return true;
        }
        return false;
    }
}
