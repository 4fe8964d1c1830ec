namespace CovFlow.Inputs;

/// <summary>Finds columns under the names that simulations, halo finders and surveys give them.</summary>
internal static class KnownColumns
{
    private static readonly string[] PositionVectors = ["position", "positions", "pos", "coordinates", "coords", "xyz", "x"];
    private static readonly string[] VelocityVectors = ["velocity", "velocities", "vel", "v"];

    /// <summary>Words that show a line to be a header, and not a title that happens to have one word a column.</summary>
    private static readonly string[] Telltales =
    [
        "x", "y", "z", "id", "haloid", "mvir", "m200", "m200c", "logm", "rvir", "vmax", "vx", "vy", "vz", "ra", "dec", "theta", "phi", "nz",
    ];

    /// <summary>The column under the first of the spellings that is there.</summary>
    public static int? First(IReadOnlyList<FileColumn> columns, params string[] spellings) =>
        spellings.SelectMany(spelling => All(columns, spelling)).Cast<int?>().FirstOrDefault();

    public static int[] All(IReadOnlyList<FileColumn> columns, params string[] spellings) =>
        [.. Enumerable.Range(0, columns.Count).Where(i => columns[i].Width == 1 && spellings.Contains(KeyWithComponent(columns[i])))];

    /// <summary>Every column that could be the position along an axis, from 0 to 2.</summary>
    public static int[] Positions(IReadOnlyList<FileColumn> columns, int axis)
    {
        char name = "xyz"[axis];
        int[][] choices =
        [
            Components(columns, axis, PositionVectors),
            All(columns, $"{name}", $"pos{name}", $"{name}pos", $"position{name}"),
            All(columns, $"{name}c"),
            All(columns, $"pos{axis}", $"position{axis}").Where(_ => First(columns, "pos0", "position0") is not null).ToArray(),
            Components(columns, axis, "subhalopos", "grouppos", "halopos"),
        ];
        return choices.FirstOrDefault(found => found.Length > 0) ?? [];
    }

    public static int? VelocityZ(IReadOnlyList<FileColumn> columns) =>
        First(columns, "vz", "velz", "zvel", "velocityz", "zvelocity", "vpecz", "vzkms", "vzc")
        ?? (First(columns, "vel0", "velocity0") is null ? null : First(columns, "vel2", "velocity2"))
        ?? Components(columns, 2, [.. VelocityVectors, "subhalovel"]).Cast<int?>().FirstOrDefault();

    public static int[] AnyWeights(IReadOnlyList<FileColumn> columns) =>
    [
        .. Enumerable.Range(0, columns.Count).Where(i => columns[i].Width == 1
            && (columns[i].Key.Contains("weight") || columns[i].Key is "w" or "wt" or "wfkp" or "wtot" or "wsys" or "wcomp")),
    ];

    /// <summary>Whether the names must be heeded, so that the columns cannot be taken by their places.</summary>
    public static bool AreEvidence(ColumnFile file) => file is TextColumnFile
        ? file.Columns.Any(column => Telltales.Contains(column.Key) || column.Key is "mass" or "weight" or "redshift")
            && !file.Columns.Any(column => column.Key is "" or "at" or "of" or "in" or "the" or "and" or "for")
        : file.Columns.Any(column => column.Name.Length > 0);

    private static int[] Components(IReadOnlyList<FileColumn> columns, int axis, params string[] spellings) =>
    [
        .. Enumerable.Range(0, columns.Count)
            .Where(i => columns[i].Width == 3 && columns[i].Component == axis && spellings.Contains(columns[i].Key)),
    ];

    /// <summary>A text header spells out a vector as pos[0] or pos[x].</summary>
    private static string KeyWithComponent(FileColumn column) =>
        column.Name is [_, .., '[', var component, ']'] ? column.Key + char.ToLowerInvariant(component) : column.Key;
}
