namespace CovFlow.Inputs;

/// <summary>The columns of a box's catalogue that hold the position, the factors of the weight, and the velocity along z.</summary>
internal sealed record ObjectColumns(int[] Position, int[] Weights, int? VelocityZ)
{
    public const string Layouts = "3 columns (x y z), 4 (with a weight) or 6 (with a velocity)";

    private const string Remedy = "Add a header that names every column, with x, y, z and any weight among them, or give --column x=…";

    private static readonly string[] Axes = ["x", "y", "z"];

    public static bool HasPositions(IReadOnlyList<FileColumn> columns) =>
        Enumerable.Range(0, 3).All(axis => KnownColumns.Positions(columns, axis).Length > 0);

    public static ObjectColumns Of(ColumnFile file, CatalogueOptions options, List<CampaignMessage> messages)
    {
        IReadOnlyList<FileColumn> all = file.Columns;
        int?[] named = [.. Axes.Select((axis, i) => options.Pick(axis, file, () => Only(file, axis, KnownColumns.Positions(all, i))))];
        ObjectColumns? byPlace = named.Contains(null) ? ByPlace(file, messages) : null;
        int[] position = [.. named.Select((column, axis) => column ?? axis)];
        int[] weights = options.Factors("weight", file) ?? byPlace?.Weights ?? WeightsByName(file);
        int? velocity = options.Pick("vz", file, () => byPlace?.VelocityZ ?? KnownColumns.VelocityZ(all));
        var columns = new ObjectColumns(position, weights, velocity);
        int[] used = columns.Used(withVelocity: true);

        // Only a weight may be a factor twice.
        int repeatedFactors = weights.Length - weights.Distinct().Count();
        if (used.Length - used.Distinct().Count() > repeatedFactors)
            throw new InputException($"{file.Path}: one column is read twice among {Names(file, used)}. Give --column for each role.");

        int[] otherWeights = [.. KnownColumns.AnyWeights(all).Except(used)];
        if (otherWeights.Length > 0 && !options.Chooses("weight"))
        {
            messages.Add(CampaignMessage.Warning(
                $"{file.Path}: the weights leave out {Names(file, otherWeights)}. To choose, give --column weight=NAME or weight=A*B."));
        }

        if (byPlace is null && (all.Count > used.Length || file.Table.Length > 0))
        {
            string table = file.Table.Length > 0 ? $" of {Excerpt.Of(file.Table)}" : "";
            messages.Add(CampaignMessage.Note($"{file.Path}: the positions are {Names(file, position)}{table}."));
        }

        return columns;
    }

    public static string Names(ColumnFile file, IEnumerable<int> columns, string separator = ", ") =>
        string.Join(separator, columns.Select(column => file.Columns[column]));

    /// <summary>The position, then the weights, and last any velocity.</summary>
    public int[] Used(bool withVelocity) =>
        withVelocity && VelocityZ is { } velocity ? [.. Position, .. Weights, velocity] : [.. Position, .. Weights];

    private static int? Only(ColumnFile file, string role, int[] found) => found switch
    {
        [] => null,
        [var only] => only,
        _ => throw new InputException($"{file.Path}: the header names more than one column as {role}. Choose with --column {role}=…"),
    };

    /// <summary>The plain weight, or else the one column that is some kind of weight.</summary>
    private static int[] WeightsByName(ColumnFile file)
    {
        if (Only(file, "weight", KnownColumns.All(file.Columns, "weight", "weights", "w")) is { } plain)
            return [plain];
        return KnownColumns.AnyWeights(file.Columns) is [var only] ? [only] : [];
    }

    private static ObjectColumns ByPlace(ColumnFile file, List<CampaignMessage> messages)
    {
        IReadOnlyList<FileColumn> all = file.Columns;
        if (KnownColumns.First(all, "ra") is not null && KnownColumns.First(all, "dec") is not null)
            throw new InputException($"{file.Path}: the columns are sky coordinates. Convert them to x, y and z in Mpc/h.");

        // Names such as x, y, z_rsd.
        static bool Mentions(string key, string axis) =>
            key.StartsWith(axis, StringComparison.Ordinal) || key.EndsWith(axis, StringComparison.Ordinal);
        if (all.Count >= 3 && Axes.Index().All(axis => Mentions(all[axis.Index].Key, axis.Item)))
        {
            messages.Add(CampaignMessage.Note($"{file.Path}: {Names(file, [0, 1, 2])} are taken as the positions."));
            bool endsInVelocity = all.Count == 6 && all[5].Key is ['v', ..] && all[5].Key.Contains('z');
            return new([0, 1, 2], WeightsByName(file), endsInVelocity ? 5 : null);
        }

        TableLayout? layout = (file as TextColumnFile)?.Layout;
        string place = layout is null ? file.Path : $"{file.Path}:{layout.FirstLine}";
        if (KnownColumns.AreEvidence(file))
        {
            if (layout is not null && Array.IndexOf(layout.Roles, CellRole.Empty) is >= 0 and var empty)
                throw new InputException($"{place}: column {empty + 1} is empty, and the others lack x, y or z. Fill it.");
            throw new InputException(
                $"{file.Path}: x, y and z are not among the columns, {ColumnChoice.List(all)}. "
                + "Choose them with --column x=NAME and so on.");
        }

        if (all.Count > 3 && layout is { StartsWithRowNumbers: true })
            throw new InputException($"{place}: the first column counts the rows, so it may be an index rather than x. {Remedy}");
        if (all.Count is not (3 or 4 or 6))
            throw new InputException(
                (file as NpyColumnFile)?.WrongShape ?? $"{place}: a catalogue has {Layouts}, not {all.Count}. {Remedy}");
        if (all.Count > 3)
        {
            string rest = all.Count == 4 ? "weight" : "vx, vy, vz";
            messages.Add(CampaignMessage.Note($"{file.Path} has no known names of columns, so they are taken as x, y, z, {rest}."));
        }

        return new([0, 1, 2], all.Count == 4 ? [3] : [], all.Count == 6 ? 5 : null);
    }
}
