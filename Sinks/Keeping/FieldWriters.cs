using System.Buffers.Binary;
using System.Runtime.InteropServices;
using CovFlow.Numerics;
using PureHDF;
using PureHDF.Selections;

namespace CovFlow.Sinks;

/// <summary>δ as float32 (x, y, z), a plane at a time.</summary>
internal static class FieldWriters
{
    public static RealisationWriter Npy { get; } = (realisation, path, _) =>
    {
        using var file = new NpyStream<float>(path, realisation.Box.Shape.Y, realisation.Box.Shape.Z);
        foreach (float[] plane in Planes(realisation.Field))
            file.Append(plane);
        file.Complete();
    };

    /// <summary>The dataset "delta".</summary>
    public static RealisationWriter Hdf5 { get; } = (realisation, path, facts) =>
    {
        ulong[] dimensions = [.. realisation.Box.Shape.ToArray().Select(size => (ulong)size)];
        var delta = new H5Dataset<float[]>(fileDims: dimensions);
        Hdf5File.Write(path, new H5File { ["delta"] = delta }, facts, writer =>
        {
            foreach (var (x, plane) in Planes(realisation.Field).Index())
                writer.Write(delta, plane, fileSelection: new HyperslabSelection(3, [(ulong)x, 0, 0], [1, .. dimensions[1..]]));
        });
    };

    /// <summary>The primary image, which astropy reads with the same axes as numpy reads the .npy file.</summary>
    public static RealisationWriter Fits { get; } = (realisation, path, facts) => AtomicFile.Write(path, stream =>
    {
        var (x, y, z) = realisation.Box.Shape;
        stream.Write(
            FitsHeader.Encode([("SIMPLE", true), ("BITPIX", -32), ("NAXIS", 3), ("NAXIS1", z), ("NAXIS2", y), ("NAXIS3", x), .. facts]));
        foreach (float[] plane in Planes(realisation.Field))
        {
            Span<int> words = MemoryMarshal.Cast<float, int>(plane.AsSpan());
            if (BitConverter.IsLittleEndian)
                BinaryPrimitives.ReverseEndianness(words, words);
            stream.Write(MemoryMarshal.AsBytes(words));
        }

        FitsHeader.EndData(stream);
    });

    /// <summary>The same array each time.</summary>
    private static IEnumerable<float[]> Planes(Grid<float> field)
    {
        float[] plane = new float[field.Shape.Y * field.Shape.Z];
        for (int x = 0; x < field.Shape.X; x++)
        {
            for (int y = 0; y < field.Shape.Y; y++)
                field.Reals(x, y).CopyTo(plane.AsSpan(y * field.Shape.Z));
            yield return plane;
        }
    }
}
