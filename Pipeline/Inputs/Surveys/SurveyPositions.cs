namespace CovFlow.Inputs;

/// <summary>The columns that place a survey's objects: RA, DEC and a redshift or a distance; or X, Y and Z from the observer.</summary>
internal sealed record SurveyPositions(int[] Columns, bool IsOnTheSky, bool HasRedshifts)
{
    /// <summary>No survey is deeper, and no cone is nearer in Mpc/h.</summary>
    public const double HighestRedshift = 20;

    private static readonly string[] RaNames = ["ra", "radeg", "raj2000", "rightascension", "ragal", "targetra", "alphaj2000"];
    private static readonly string[] DecNames =
        ["dec", "decdeg", "decj2000", "dej2000", "declination", "decgal", "targetdec", "deltaj2000"];
    private static readonly string[] RedshiftNames = ["z", "redshift", "zobs", "zrsd", "zspec", "zcmb", "znot4clus", "observedredshiftgal"];

    public static bool AreAmong(IReadOnlyList<FileColumn> columns) => ObjectColumns.HasPositions(columns)
        || (KnownColumns.First(columns, RaNames) is not null && KnownColumns.First(columns, DecNames) is not null);

    /// <summary>Null if neither the header nor the user names them.</summary>
    public static SurveyPositions? ByName(ColumnFile file, CatalogueOptions options)
    {
        int? ra = options.Pick("ra", file, () => KnownColumns.First(file.Columns, RaNames));
        int? dec = options.Pick("dec", file, () => KnownColumns.First(file.Columns, DecNames));
        if (ra is { } longitude && dec is { } latitude && !options.Chooses("x"))
        {
            int? redshift = options.Chooses("distance") ? null
                : options.Pick("redshift", file, () => options.Pick("z", file, () => RedshiftIn(file)));
            int? radial =
                redshift ?? options.Pick("distance", file, () => KnownColumns.First(file.Columns, "distance", "comovingdistance", "chi"));
            if (radial is { } column)
                return new([longitude, latitude, column], IsOnTheSky: true, HasRedshifts: redshift is not null);
        }

        int[] axes =
            [.. Enumerable.Range(0, 3).Select(axis => options.Pick($"{"xyz"[axis]}", file, () => AxisIn(file, axis))).OfType<int>()];
        return axes.Length == 3 ? new(axes, IsOnTheSky: false, HasRedshifts: false) : null;
    }

    public static SurveyPositions ByPlace(ColumnFile file)
    {
        if (KnownColumns.AreEvidence(file) || file.Columns.Count is not (3 or 4 or 6))
        {
            throw new InputException(
                $"{file.Path}: a survey's catalogue needs columns named RA, DEC and Z, or X, Y and Z. "
                + $"It has {ColumnChoice.List(file.Columns)}.");
        }

        bool isOnTheSky = ColumnSample.LiesWithin(file, 0, -360, 360) && ColumnSample.LiesWithin(file, 1, -90, 90)
            && ColumnSample.LiesWithin(file, 2, -1, HighestRedshift);
        if (isOnTheSky && file.Columns.Count == 6)
            throw new InputException(
                $"{file.Path}: any of the last three columns could be a weight. Add a header that names every column.");
        return new([0, 1, 2], isOnTheSky, HasRedshifts: isOnTheSky);
    }

    private static int? AxisIn(ColumnFile file, int axis) => KnownColumns.Positions(file.Columns, axis) switch
    {
        [] => null,
        [var only] => only,
        _ => throw new InputException($"{file.Path}: the header names more than one column as {"xyz"[axis]}. Rename the others."),
    };

    /// <summary>Beside X and Y, a column Z may be the third coordinate. Its unit or its size shows which it is.</summary>
    private static int? RedshiftIn(ColumnFile file)
    {
        bool hasAxes = KnownColumns.First(file.Columns, "x") is not null && KnownColumns.First(file.Columns, "y") is not null;
        return RedshiftNames.SelectMany(name => KnownColumns.All(file.Columns, name))
            .Where(column => !CatalogueUnits.IsLength(file.Columns[column].Unit))
            .Where(column => !hasAxes || ColumnSample.LiesWithin(file, column, -1, HighestRedshift))
            .Cast<int?>().FirstOrDefault();
    }
}
