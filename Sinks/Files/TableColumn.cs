namespace CovFlow.Sinks;

internal enum ColumnType
{
    Float32,
    Float64,
    Int32,
}

internal sealed record TableColumn(string Name, string Unit, ColumnType Type = ColumnType.Float32)
{
    public int Bytes => Type == ColumnType.Float64 ? 8 : 4;

    /// <summary>Its TFORM in FITS.</summary>
    public string Form => Type switch { ColumnType.Float32 => "E", ColumnType.Float64 => "D", _ => "J" };
}
