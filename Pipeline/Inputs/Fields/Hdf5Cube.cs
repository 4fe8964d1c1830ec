using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace CovFlow.Inputs;

/// <summary>A field as an HDF5 dataset. Its axes are as h5py gives them, unless an attribute such as axes = "zyx" reverses them.</summary>
internal sealed class Hdf5Cube : FieldFile
{
    private const int DeepestGroup = 4;
    private const ulong LeastCacheBytes = 1 << 20;

    private readonly Stream stream;
    private readonly NativeDataset dataset;

    public Hdf5Cube(string path, string? name)
        : base(path)
    {
        stream = new BufferedStream(InputStream.Open(path));
        try
        {
            NativeFile file = H5File.Open(stream);
            dataset = Choose([.. CubesIn(file, "/", name)]);
            string[] header = Hdf5Attributes.HeaderOf(file);
            string[] remarks = [.. Hdf5Attributes.RemarksOf(dataset), .. Hdf5Attributes.RemarksOf(file), .. header];
            Sides = [.. dataset.Space.Dimensions.Select(side => (long)side)];
            IsReversed = remarks.Select(ColumnNames.KeyOf).Any(key => key is "axeszyx" or "axisorderzyx" or "orderzyx");
            Box = BoxIn(remarks);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            stream.Dispose();
            throw error as InputException ?? Hdf5ColumnFile.Unreadable(path, error);
        }
    }

    public static bool IsIn(string path, string? name)
    {
        using var stream = new BufferedStream(InputStream.Open(path));
        try
        {
            return CubesIn(H5File.Open(stream), "/", name).Any();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw Hdf5ColumnFile.Unreadable(path, error);
        }
    }

    public override void Dispose() => stream.Dispose();

    protected override void ReadPlanes(Team team, Action<int, float[]> take)
    {
        float[] plane = new float[Sides[1] * Sides[2]];
        double[] values = new double[plane.Length];
        byte[] bytes = new byte[plane.Length * dataset.Type.Size];
        RecordField field = Hdf5Attributes.FieldOf(dataset.Type, 0)!;

        // Room for two layers of chunks, so that each is unpacked once.
        ulong layers = dataset.Layout.Class == H5DataLayoutClass.Chunked ? 2 * dataset.Layout.Chunks[0] : 0;
        var access = new H5DatasetAccess(
            ChunkCache: new SimpleReadingChunkCache(chunkSlotCount: 1 << 16, byteCount: LeastCacheBytes + (layers * (ulong)bytes.Length)));
        for (int slowest = 0; slowest < Sides[0]; slowest++)
        {
            try
            {
                dataset.Read<byte[]>(access, bytes,
                    new HyperslabSelection(3, [(ulong)slowest, 0, 0], [1, (ulong)Sides[1], (ulong)Sides[2]]));
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                throw Hdf5ColumnFile.Unreadable(Path, error);
            }

            field.Decode(bytes, field.Bytes, values);
            System.Numerics.Tensors.TensorPrimitives.ConvertTruncating<double, float>(values, plane);
            take(slowest, plane);
        }
    }

    /// <summary>The arrays of numbers with three axes, other than lists of small matrices such as haloes' tensors.</summary>
    private static IEnumerable<(string Name, NativeDataset Dataset)> CubesIn(IH5Group group, string place, string? wanted)
    {
        const ulong LargestTensorSide = 4;
        foreach (IH5Object child in group.Children().OrderBy(child => child.Name, StringComparer.Ordinal))
        {
            string name = place + child.Name;
            if (child is NativeDataset { Space.Dimensions: [_, > LargestTensorSide, > LargestTensorSide] } cube
                && Hdf5Attributes.FieldOf(cube.Type, 0) is not null && (wanted is null || name.Trim('/') == wanted.Trim('/')))
                yield return (name, cube);
            if (child is not IH5Group inner || name.Count('/') > DeepestGroup)
                continue;
            foreach (var found in CubesIn(inner, name + "/", wanted))
                yield return found;
        }
    }

    private NativeDataset Choose((string Name, NativeDataset Dataset)[] cubes)
    {
        if (cubes is [var only])
            return only.Dataset;
        if (cubes.Length == 0)
            throw new InputException($"{Path} holds no dataset of three axes, which a field must be.");
        if (cubes.Where(cube => cube.Dataset.Name.ToLowerInvariant() is "delta" or "density" or "overdensity").ToArray() is [var named])
        {
            Notes.Add(CampaignMessage.Note($"{Path}: of {cubes.Length} fields, {Excerpt.Of(named.Name)} was read."));
            return named.Dataset;
        }

        string names = Excerpt.Of(string.Join(", ", cubes.Select(cube => cube.Name)), 400);
        throw new InputException($"{Path} holds several fields: {names}. Choose one with measure's --table, or name it \"delta\".");
    }
}
