using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace CovFlow.Inputs;

/// <summary>An HDF5 dataset as records: of one number, of a short vector, or of the members of a compound type.</summary>
internal sealed class Hdf5Dataset
{
    private const ulong LeastCacheBytes = 1 << 20;

    private readonly NativeDataset dataset;
    private readonly ulong[] shape;
    private readonly int recordBytes;
    private H5DatasetAccess? access;
    private byte[] records = [];

    public Hdf5Dataset(NativeDataset dataset)
    {
        (this.dataset, shape) = (dataset, dataset.Space.Dimensions);
        if (shape is not ([_] or [_, <= FileColumn.WidestVector]) || (IsCompound && shape.Length > 1))
            return;
        int width = shape is [_, var side] ? (int)side : 1;
        recordBytes = width * dataset.Type.Size;
        if (IsCompound)
        {
            foreach (CompoundMember member in dataset.Type.Compound.Members)
                Add(member.Name, "", member.Type, member.Offset, 1);
        }
        else
        {
            IH5Attribute? unit = dataset.Attributes().FirstOrDefault(attribute => attribute.Name.ToLowerInvariant() is "unit" or "units");
            Add(dataset.Name, (unit is null ? null : Hdf5Attributes.TextOf(unit)) ?? "", dataset.Type, 0, width);
        }
    }

    public IH5Object Source => dataset;

    public bool IsCompound => dataset.Type.Class == H5DataTypeClass.Compound;

    public long Rows => (long)shape[0];

    /// <summary>Empty if the dataset is not a table of numbers.</summary>
    public List<(string Name, string Unit, int Width, RecordField First)> Members { get; } = [];

    public void Load(long firstRow, int count)
    {
        if (records.Length != count * recordBytes)
            records = new byte[count * recordBytes];
        var rows = new HyperslabSelection(shape.Length, [(ulong)firstRow, .. new ulong[shape.Length - 1]], [(ulong)count, .. shape[1..]]);
        access ??= new H5DatasetAccess(ChunkCache: new SimpleReadingChunkCache(byteCount: CacheBytes()));
        dataset.Read<byte[]>(access.Value, records, rows);
    }

    /// <summary>Decodes one field of the rows last loaded.</summary>
    public void Decode(RecordField field, Span<double> values) => field.Decode(records, recordBytes, values);

    /// <summary>Room for two rows of chunks, so that each is unpacked once.</summary>
    private ulong CacheBytes() =>
        LeastCacheBytes + (dataset.Layout.Class == H5DataLayoutClass.Chunked ? 2 * dataset.Layout.Chunks[0] * (ulong)recordBytes : 0);

    private void Add(string name, string unit, IH5DataType type, int offset, int width)
    {
        if (type.Class == H5DataTypeClass.Array)
            Add(name, unit, type.Array.BaseType, offset, width * type.Size / type.Array.BaseType.Size);
        else if (Hdf5Attributes.FieldOf(type, offset) is { } field)
            Members.Add((name, unit, width, field));
    }
}
