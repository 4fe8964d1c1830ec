using System.Globalization;
using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>The one way that users pick a column: its name, its number from 1, or a vector's component from 0, as in pos[2].</summary>
internal static partial class ColumnChoice
{
    private const int MostListed = 40;

    /// <summary>The index of the chosen column. A name's case and punctuation matter only where they tell two apart.</summary>
    public static int Find(string choice, IReadOnlyList<FileColumn> columns, string path)
    {
        choice = choice.Trim();
        Match vector = Component().Match(choice);
        string name = vector.Success ? vector.Groups["name"].Value : choice, key = ColumnNames.KeyOf(name);
        int? component = vector.Success ? int.Parse(vector.Groups["component"].ValueSpan, CultureInfo.InvariantCulture) : null;
        Func<FileColumn, bool>[] tests = int.TryParse(name, CultureInfo.InvariantCulture, out int number)
            ? [column => column.Number == number]
            : [column => name.Length > 0 && column.Name == name, column => key.Length > 0 && column.Key == key];
        foreach (Func<FileColumn, bool> test in tests)
        {
            int[] found = [.. Enumerable.Range(0, columns.Count).Where(i => test(columns[i]) && HasComponent(columns[i]))];
            if (found is [var only])
                return only;
            if (found.Length > 1)
            {
                throw new InputException($"{path}: '{Excerpt.Of(choice)}' could be any of {List([.. found.Select(i => columns[i])])}. "
                    + "Give its number, or a vector's component as in pos[0].");
            }
        }

        throw new InputException($"{path} has no column of numbers '{Excerpt.Of(choice)}'. It has {List(columns)}.");

        bool HasComponent(FileColumn column) => component is null || column.Component == component;
    }

    /// <summary>The columns for a message, each with its number.</summary>
    public static string List(IReadOnlyList<FileColumn> columns)
    {
        string[] names = [.. columns.Select(column => column.Name.Length == 0 ? $"{column}" : $"{column.Number}: {column}")];
        return names.Length == 0 ? "none" : string.Join(", ", names.Take(MostListed)) + (names.Length > MostListed ? ", …" : "");
    }

    [GeneratedRegex(@"^(?<name>.+)\[(?<component>[0-9]{1,4})\]$")]
    private static partial Regex Component();
}
