using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace CovFlow.Sinks;

/// <summary>The header of a C-ordered array in NumPy's .npy format, version 1.0.</summary>
internal static class NpyHeader
{
    private const int Alignment = 64;
    private const int PrefixBytes = 10;
    private const int DigitsOfLargestCount = 19;

    private static ReadOnlySpan<byte> MagicAndVersion => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', 1, 0];

    /// <summary>Its length does not depend on the first dimension, so a row count can be patched in later.</summary>
    public static byte[] Encode<T>(long[] shape, string[]? fields = null)
    {
        string[] sizes = Array.ConvertAll(shape, size => size.ToString(CultureInfo.InvariantCulture));
        string tuple = sizes.Length == 1 ? sizes[0] + "," : string.Join(", ", sizes);
        string scalar = $"'{Descriptor<T>()}'";
        string type = fields is null ? scalar : $"[{string.Join(", ", fields.Select(name => $"('{name}', {scalar})"))}]";
        string text = $"{{'descr': {type}, 'fortran_order': False, 'shape': ({tuple}), }}";
        int roomToGrow = sizes.Length == 0 ? 0 : DigitsOfLargestCount - sizes[0].Length;
        int length = (PrefixBytes + text.Length + roomToGrow + 1 + Alignment - 1) / Alignment * Alignment;

        var header = new byte[length];
        MagicAndVersion.CopyTo(header);
        BinaryPrimitives.WriteUInt16LittleEndian(header.AsSpan(MagicAndVersion.Length), checked((ushort)(length - PrefixBytes)));
        Encoding.ASCII.GetBytes(text.PadRight(length - PrefixBytes - 1) + "\n", header.AsSpan(PrefixBytes));
        return header;
    }

    public static long ElementCount(long[] shape) =>
        shape.Any(size => size < 0)
            ? throw new ArgumentException($"The shape ({string.Join(", ", shape)}) has a negative size.", nameof(shape))
            : shape.Aggregate(1L, (count, size) => checked(count * size));

    private static string Descriptor<T>()
    {
        string byteOrder = BitConverter.IsLittleEndian ? "<" : ">";
        if (typeof(T) == typeof(float))
            return byteOrder + "f4";
        if (typeof(T) == typeof(double))
            return byteOrder + "f8";
        throw new NotSupportedException($"Arrays of {typeof(T).Name} cannot be written. Use float or double.");
    }
}
