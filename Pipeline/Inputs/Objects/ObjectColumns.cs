namespace CovFlow.Inputs;

/// <summary>The columns of a catalogue that hold the position, the weight and the velocity along z.</summary>
internal sealed record ObjectColumns(int X, int Y, int Z, int? Weight, int? VelocityZ)
{
    public const string Layouts = "3 columns (x y z), 4 (with a weight) or 6 (with a velocity)";

    /// <summary>The columns where nothing names them; null if the count fits no layout.</summary>
    public static ObjectColumns? ByCount(long count) =>
        count is 3 or 4 or 6 ? new(0, 1, 2, count == 4 ? 3 : null, count == 6 ? 5 : null) : null;

    public static ObjectColumns Of(TableLayout layout)
    {
        const string Remedy = "Add a header that names every column, with x, y, z and any weight among them.";
        foreach (string[] names in layout.Headers)
        {
            string[] keys = [.. names.Select(ColumnNames.KeyOf)];
            int? Find(params string[] spellings) => keys.Count(spellings.Contains) switch
            {
                0 => null,
                1 => Array.FindIndex(keys, spellings.Contains),
                _ => throw new InputException(
                    $"{layout.Path}: the header names more than one column as {spellings[0]}. Rename the others."),
            };
            int? FindAxis(string axis) => Find(axis, $"pos{axis}", $"{axis}pos", $"position{axis}");

            if (FindAxis("x") is { } x && FindAxis("y") is { } y && FindAxis("z") is { } z)
                return new ObjectColumns(x, y, z, Find("weight", "weights", "w"), VelocityIn(keys));
            if (keys.Contains("ra") && keys.Contains("dec"))
                throw new InputException($"{layout.Path}: the columns are sky coordinates. Convert them to x, y and z in Mpc/h.");
        }

        string place = $"{layout.Path}:{layout.FirstLine}";
        if (layout.ColumnCount > 3 && layout.StartsWithRowNumbers)
            throw new InputException($"{place}: the first column counts the rows, so it may be an index rather than x. {Remedy}");
        return ByCount(layout.ColumnCount)
            ?? throw new InputException($"{place}: a catalogue has {Layouts}, not {layout.ColumnCount}. {Remedy}");
    }

    private static int? VelocityIn(string[] keys) =>
        ((string[])["vz", "velz", "zvel", "velocityz", "zvelocity", "vpecz", "vzkms"])
            .Select(spelling => (int?)Array.IndexOf(keys, spelling)).FirstOrDefault(column => column >= 0);
}
