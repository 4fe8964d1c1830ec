using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace CovFlow.Inputs;

/// <summary>Turns the bytes of .npy elements into floating-point numbers.</summary>
internal static class NpyElements
{
    /// <summary>Converts the elements; <paramref name="bytes"/> is left in this machine's byte order.</summary>
    public static void Decode<T>(NpyLayout header, Span<byte> bytes, Span<T> values)
        where T : struct, IFloatingPoint<T>
    {
        if (header.IsBigEndian == BitConverter.IsLittleEndian)
            SwapBytes(bytes, header.ItemSize);
        Converter<T> convert = (header.Kind, header.ItemSize) switch
        {
            ('f', 2) => Convert<Half, T>,
            ('f', 4) => Convert<float, T>,
            ('f', 8) => Convert<double, T>,
            ('i', 1) => Convert<sbyte, T>,
            ('i', 2) => Convert<short, T>,
            ('i', 4) => Convert<int, T>,
            ('i', 8) => Convert<long, T>,
            ('u', 2) => Convert<ushort, T>,
            ('u', 4) => Convert<uint, T>,
            ('u', 8) => Convert<ulong, T>,
            _ => Convert<byte, T>,
        };
        convert(bytes, values);
    }

    private delegate void Converter<T>(ReadOnlySpan<byte> bytes, Span<T> values);

    private static void Convert<TStored, T>(ReadOnlySpan<byte> bytes, Span<T> values)
        where TStored : struct, INumberBase<TStored>
        where T : struct, IFloatingPoint<T>
    {
        ReadOnlySpan<TStored> stored = MemoryMarshal.Cast<byte, TStored>(bytes);
        for (int i = 0; i < values.Length; i++)
            values[i] = T.CreateTruncating(stored[i]);
    }

    private static void SwapBytes(Span<byte> bytes, int itemSize)
    {
        if (itemSize == 2)
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, short>(bytes), MemoryMarshal.Cast<byte, short>(bytes));
        else if (itemSize == 4)
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, int>(bytes), MemoryMarshal.Cast<byte, int>(bytes));
        else if (itemSize == 8)
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, long>(bytes), MemoryMarshal.Cast<byte, long>(bytes));
    }
}
