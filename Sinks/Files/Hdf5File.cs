using PureHDF;

namespace CovFlow.Sinks;

internal static class Hdf5File
{
    /// <summary>Lays out a file of contiguous datasets, which unlike chunked ones are not held in memory, and has them filled.</summary>
    /// <param name="facts">They become the root's attributes.</param>
    public static void Write(string path, H5File contents, IEnumerable<(string Key, object Value)> facts, Action<H5NativeWriter> fill)
    {
        foreach (var (key, value) in facts)
            contents.Attributes[key] = value;
        AtomicFile.Write(path, stream =>
        {
            using H5NativeWriter writer = contents.BeginWrite(stream, new H5WriteOptions { PreferCompactDatasetLayout = false });
            fill(writer);
        });
    }
}
