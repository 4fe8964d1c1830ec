using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CovFlow.Stages.Statistics;

namespace CovFlow.Sinks;

/// <summary>Writes a whole float64 array as a .npy file, by rename.</summary>
internal static class NpyWriter
{
    private const int ValuesAtOnce = 1 << 15;

    public static void Write(string path, ReadOnlySpan<double> values, params long[] shape)
    {
        if (NpyHeader.ElementCount(shape) != values.Length)
            throw new ArgumentException($"{values.Length} values do not have the shape ({string.Join(", ", shape)}).", nameof(shape));
        using var file = new PendingFile(path);
        file.Stream.Write(NpyHeader.Encode<double>(shape));
        NpyStream<double>.WriteValues(file.Stream, values);
        file.Commit();
    }

    /// <summary>Writes it a part at a time, so that its zeros are never all in memory.</summary>
    public static void Write(string path, NamedArray array)
    {
        using var file = new PendingFile(path);
        file.Stream.Write(NpyHeader.Encode<double>(array.Shape));
        double[] buffer = new double[Math.Min(ValuesAtOnce, array.Length)];
        for (long place = 0; place < array.Length; place += buffer.Length)
        {
            Span<double> part = buffer.AsSpan(0, (int)Math.Min(buffer.Length, array.Length - place));
            array.CopyTo(place, part);
            NpyStream<double>.WriteValues(file.Stream, part);
        }

        file.Commit();
    }

    public static void Write(string path, double[,] matrix)
    {
        ref double first = ref Unsafe.As<byte, double>(ref MemoryMarshal.GetArrayDataReference(matrix));
        Write(path, MemoryMarshal.CreateReadOnlySpan(ref first, matrix.Length), matrix.GetLength(0), matrix.GetLength(1));
    }
}
