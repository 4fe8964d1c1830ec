namespace CovFlow.Inputs;

/// <summary>A user's field: a 3-D array in .npy, FITS or HDF5, with sides that the transforms take.</summary>
internal abstract class FieldFile(string path) : IDisposable
{
    public string Path => path;

    public GridShape Shape => GridShape.Of(axis => (int)Sides[IsReversed ? 2 - axis : axis]);

    /// <summary>The longest side of the box, if the header gives it.</summary>
    public double? Box { get; protected init; }

    /// <summary>What was chosen or inferred.</summary>
    public List<CampaignMessage> Notes { get; } = [];

    /// <summary>As they are stored, the slowest first.</summary>
    protected long[] Sides { get; init; } = [];

    /// <summary>Whether the header says that z is the slowest axis and x the fastest.</summary>
    protected bool IsReversed { get; init; }

    /// <summary>Whether the file holds a field, as against a catalogue or a map.</summary>
    /// <param name="part">A FITS extension or an HDF5 dataset.</param>
    public static bool IsField(string path, string? part = null)
    {
        if (HealpixFile.IsFits(path))
            return FitsCube.UnitOf(path, part) is not null;
        if (Hdf5ColumnFile.IsHdf5(path))
            return Hdf5Cube.IsIn(path, part);
        if (!NpyFile.IsNpy(path) || NpyRecordFile.IsStructured(path))
            return false;
        using var array = NpyFile.Open(path);
        return array.Shape.Length == 3;
    }

    public static FieldFile Open(string path, string? part = null)
    {
        FieldFile file = HealpixFile.IsFits(path) ? new FitsCube(path, part)
            : Hdf5ColumnFile.IsHdf5(path) ? new Hdf5Cube(path, part)
            : new NpyCube(NpyFile.Open(path));
        if (FaultOf(file.Sides) is { } fault)
        {
            file.Dispose();
            throw new InputException($"{path} has the shape {NpyLayout.AsTuple(file.Sides)}, but {fault}");
        }

        if (file.IsReversed)
            file.Notes.Add(CampaignMessage.Note($"{path}: by its header, x is the fastest axis and z the slowest."));
        return file;
    }

    public void ReadInto(Grid<float> field, Team team) => ReadPlanes(team, (slowest, plane) =>
    {
        int n = (int)Sides[2];
        int bad = Array.FindIndex(plane, value => !float.IsFinite(value));
        if (bad >= 0)
            throw new InputException(
                $"{Path}: element [{slowest}, {bad / n}, {bad % n}] is {plane[bad]} in float32. A field must be finite everywhere.");
        for (int y = 0; y < field.Shape.Y; y++)
        {
            if (IsReversed)
            {
                for (int x = 0; x < n; x++)
                    field.Reals(x, y)[slowest] = plane[(y * n) + x];
            }
            else
            {
                plane.AsSpan(y * n, n).CopyTo(field.Reals(slowest, y));
            }
        }
    });

    /// <summary>Reads the whole field into a grid of its own, which passes to the caller.</summary>
    public Grid<float> Load(Team team)
    {
        MemoryLimit.Find(null).Require(Grid<float>.BytesFor(Shape), $"Reading {Path}");
        var field = new Grid<float>(Shape);
        ReadInto(field, team);
        return field;
    }

    /// <summary>The notes, with a warning if the header gives another box.</summary>
    public IEnumerable<CampaignMessage> NotesFor(double box) => Box is { } own && Math.Abs((own / box) - 1) > 1e-4
        ? Notes.Append(CampaignMessage.Warning($"The header of {Path} gives a box of {own:G6}, but {box:G6} Mpc/h is used."))
        : Notes;

    public abstract void Dispose();

    /// <summary>From cards or attributes as "key = value". A kept cuboid has BOX_X, BOX_Y and BOX_Z.</summary>
    protected static double? BoxIn(IEnumerable<string> remarks) => remarks
        .Select(remark => new CatalogueHeader([remark.Replace("BOX_X", "BOX").Replace("BOX_Y", "BOX").Replace("BOX_Z", "BOX")]).Box).Max();

    /// <summary>Passes on each plane of the slowest axis, in any order. The array may be used again.</summary>
    protected abstract void ReadPlanes(Team team, Action<int, float[]> take);

    private static string? FaultOf(long[] sides)
    {
        if (sides.Length != 3)
            return "a field must have three axes.";
        return sides.Select(side => GridSizes.FaultOf(side)).OfType<string>().FirstOrDefault() is { } rule ? $"a side {rule}" : null;
    }

    private sealed class NpyCube : FieldFile
    {
        private readonly NpyFile array;

        public NpyCube(NpyFile array)
            : base(array.Path) => (this.array, Sides) = (array, array.Shape);

        public override void Dispose() => array.Dispose();

        protected override void ReadPlanes(Team team, Action<int, float[]> take) => team.For((int)Sides[0], (x, _) =>
        {
            float[] plane = new float[Sides[1] * Sides[2]];
            array.Read((long)x * plane.Length, plane);
            take(x, plane);
        });
    }
}
