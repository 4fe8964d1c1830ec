using System.Buffers.Binary;
using System.Runtime.InteropServices;
using CovFlow.Numerics;
using PureHDF;
using PureHDF.Selections;

namespace CovFlow.Sinks;

/// <summary>δ as float32 (N, N, N), a plane at a time.</summary>
internal static class FieldWriters
{
    public static RealisationWriter Npy { get; } = (realisation, path, _) =>
    {
        using var file = new NpyStream<float>(path, realisation.Box.Size, realisation.Box.Size);
        foreach (float[] plane in Planes(realisation.Field))
            file.Append(plane);
        file.Complete();
    };

    /// <summary>The dataset "delta".</summary>
    public static RealisationWriter Hdf5 { get; } = (realisation, path, facts) =>
    {
        ulong n = (ulong)realisation.Box.Size;
        var delta = new H5Dataset<float[]>(fileDims: [n, n, n]);
        Hdf5File.Write(path, new H5File { ["delta"] = delta }, facts, writer =>
        {
            foreach (var (x, plane) in Planes(realisation.Field).Index())
                writer.Write(delta, plane, fileSelection: new HyperslabSelection(3, [(ulong)x, 0, 0], [1, n, n]));
        });
    };

    /// <summary>The primary image, which astropy reads with the same axes as numpy reads the .npy file.</summary>
    public static RealisationWriter Fits { get; } = (realisation, path, facts) => AtomicFile.Write(path, stream =>
    {
        int n = realisation.Box.Size;
        stream.Write(
            FitsHeader.Encode([("SIMPLE", true), ("BITPIX", -32), ("NAXIS", 3), ("NAXIS1", n), ("NAXIS2", n), ("NAXIS3", n), .. facts]));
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
        float[] plane = new float[field.Size * field.Size];
        for (int x = 0; x < field.Size; x++)
        {
            for (int y = 0; y < field.Size; y++)
                field.Reals(x, y).CopyTo(plane.AsSpan(y * field.Size));
            yield return plane;
        }
    }
}
