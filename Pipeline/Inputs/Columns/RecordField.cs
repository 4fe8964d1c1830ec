using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CovFlow.Inputs;

/// <summary>A number at a fixed place in each binary record. It stands for Zero + Scale × what is stored.</summary>
/// <param name="Kind">NumPy's letter for the type (f, i, u or b), or L for the T and F of FITS.</param>
internal sealed record RecordField(int Offset, char Kind, int Bytes, bool IsBigEndian)
{
    public double Scale { get; init; } = 1;

    public double Zero { get; init; }

    /// <summary>The stored value that marks a missing one.</summary>
    public double Missing { get; init; } = double.NaN;

    public bool IsNumber => (Kind, Bytes) is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8) or ('b' or 'L', 1);

    /// <summary>This field and those that follow it in a vector.</summary>
    public IEnumerable<RecordField> Components(long width) =>
        width > FileColumn.WidestVector ? [] : Enumerable.Range(0, (int)width).Select(i => this with { Offset = Offset + (i * Bytes) });

    public void Decode(ReadOnlySpan<byte> records, int recordBytes, Span<double> values)
    {
        Decoder decode = (Kind, Bytes) switch
        {
            ('f', 2) => Gather<Half>,
            ('f', 4) => Gather<float>,
            ('f', 8) => Gather<double>,
            ('i', 1) => Gather<sbyte>,
            ('i', 2) => Gather<short>,
            ('i', 4) => Gather<int>,
            ('i', 8) => Gather<long>,
            ('u', 2) => Gather<ushort>,
            ('u', 4) => Gather<uint>,
            ('u', 8) => Gather<ulong>,
            _ => Gather<byte>,
        };
        decode(records[Offset..], recordBytes, IsBigEndian == BitConverter.IsLittleEndian, values);
        if (Kind != 'L' && Scale == 1 && Zero == 0 && double.IsNaN(Missing))
            return;
        foreach (ref double value in values)
        {
            double stored = Kind != 'L' ? value : value == 'T' ? 1 : 0;
            value = stored == Missing ? double.NaN : Zero + (Scale * stored);
        }
    }

    private delegate void Decoder(ReadOnlySpan<byte> bytes, int stride, bool swaps, Span<double> values);

    [MethodImpl(Jit.Kernel)]
    private static void Gather<T>(ReadOnlySpan<byte> bytes, int stride, bool swaps, Span<double> values)
        where T : unmanaged, INumberBase<T>
    {
        for (int i = 0; i < values.Length; i++)
        {
            T stored = MemoryMarshal.Read<T>(bytes[(i * stride)..]);
            values[i] = double.CreateTruncating(swaps ? Swapped(stored) : stored);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Swapped<T>(T value)
        where T : unmanaged => Unsafe.SizeOf<T>() switch
        {
            2 => Unsafe.BitCast<ushort, T>(BinaryPrimitives.ReverseEndianness(Unsafe.BitCast<T, ushort>(value))),
            4 => Unsafe.BitCast<uint, T>(BinaryPrimitives.ReverseEndianness(Unsafe.BitCast<T, uint>(value))),
            8 => Unsafe.BitCast<ulong, T>(BinaryPrimitives.ReverseEndianness(Unsafe.BitCast<T, ulong>(value))),
            _ => value,
        };
}
