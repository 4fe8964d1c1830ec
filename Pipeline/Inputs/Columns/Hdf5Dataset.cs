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
    private long? address;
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

    /// <param name="stream">The one that the dataset's file was opened on.</param>
    public void Load(Stream stream, long firstRow, int count)
    {
        if (access is null)
        {
            access = new H5DatasetAccess(ChunkCache: new SimpleReadingChunkCache(byteCount: CacheBytes()));
            address = AddressIn(stream);
        }

        if (records.Length != count * recordBytes)
            records = new byte[count * recordBytes];
        if (address is not { } start)
        {
            ReadThroughLibrary(firstRow, records);
            return;
        }

        stream.Position = start + (firstRow * recordBytes);
        stream.ReadExactly(records);
    }

    /// <summary>Decodes one field of the rows last loaded.</summary>
    public void Decode(RecordField field, Span<double> values) => field.Decode(records, recordBytes, values);

    private void ReadThroughLibrary(long firstRow, byte[] bytes)
    {
        ulong[] starts = [(ulong)firstRow, .. new ulong[shape.Length - 1]], sides = [(ulong)(bytes.Length / recordBytes), .. shape[1..]];
        dataset.Read<byte[]>(access ?? default, bytes, new HyperslabSelection(shape.Length, starts, sides));
    }

    /// <summary>Where the records start, if they lie end to end in the file. PureHDF would read vectors one row at a time.</summary>
    /// <remarks>It does not tell the address, but leaves the stream at the end of each row that it reads.</remarks>
    private long? AddressIn(Stream stream)
    {
        if (dataset.Layout.Class != H5DataLayoutClass.Contiguous || Rows < 2)
            return null;
        byte[] row = new byte[recordBytes];
        ReadThroughLibrary(0, row);
        long start = stream.Position - recordBytes;
        ReadThroughLibrary(Rows - 1, row);
        return stream.Position == start + (Rows * recordBytes) ? start : null;
    }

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
