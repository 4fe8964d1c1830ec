namespace CovFlow.Inputs;

/// <summary>
/// A field as a FITS image, perhaps gzipped. Its axes are as astropy gives them, unless CTYPE1 says that the fastest is x.
/// </summary>
internal sealed class FitsCube : FieldFile
{
    private readonly FitsUnit unit;

    public FitsCube(string path, string? extension)
        : base(path)
    {
        unit = UnitOf(path, extension) ?? throw new InputException($"{path} holds no image of three axes, which a field must be.");
        unit.RequireUncompressed();
        Sides = unit.ImageShape;
        IsReversed = unit.Text("CTYPE1") is ['X', ..] || unit.Text("CTYPE3") is ['Z', ..];
        Box = BoxIn(unit.Cards.Select(card => $"{card.Key} = {card.Value}"));
        if (unit.Index > 0 && extension is null)
            Notes.Add(CampaignMessage.Note($"{path}: extension {unit.Index}, the first image of three axes, was read."));
    }

    /// <summary>The image of three axes that is named, or else the first, if no table comes before it.</summary>
    public static FitsUnit? UnitOf(string path, string? extension)
    {
        static bool IsCube(FitsUnit unit) => unit.ImageShape.Length == 3 || unit.Text("ZNAXIS") == "3";
        bool IsWanted(FitsUnit unit) => extension is null ? unit.IsTable || IsCube(unit) : unit.IsCalled(extension);
        FitsUnit last = FitsUnit.UpTo(path, IsWanted)[^1];
        return IsWanted(last) && IsCube(last) ? last : null;
    }

    public override void Dispose()
    {
        // The file is open only while it is read.
    }

    protected override void ReadPlanes(Team team, Action<int, float[]> take) => FitsUnit.Reading(Path, stream =>
    {
        float[] plane = new float[Sides[1] * Sides[2]];
        FitsField field = unit.ImageField(plane.Length);
        FitsUnit.Skip(stream, unit.DataOffset, Path);
        var rows = new FitsRows(stream, Path, field.RowBytes, [field], chosen: [0]);
        for (int slowest = 0; slowest < Sides[0]; slowest++)
        {
            rows.ReadRow((_, place, value) => plane[place] = (float)value);
            take(slowest, plane);
        }

        return Sides[0];
    });
}
