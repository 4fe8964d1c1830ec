using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CovFlow.Sinks;

/// <summary>Writes a whole float64 array as a .npy file, by rename.</summary>
internal static class NpyWriter
{
    public static void Write(string path, ReadOnlySpan<double> values, params long[] shape)
    {
        if (NpyHeader.ElementCount(shape) != values.Length)
            throw new ArgumentException($"{values.Length} values do not have the shape ({string.Join(", ", shape)}).", nameof(shape));
        using var file = new PendingFile(path);
        file.Stream.Write(NpyHeader.Encode<double>(shape));
        NpyStream<double>.WriteValues(file.Stream, values);
        file.Commit();
    }

    public static void Write(string path, double[,] matrix)
    {
        ref double first = ref Unsafe.As<byte, double>(ref MemoryMarshal.GetArrayDataReference(matrix));
        Write(path, MemoryMarshal.CreateReadOnlySpan(ref first, matrix.Length), matrix.GetLength(0), matrix.GetLength(1));
    }
}
