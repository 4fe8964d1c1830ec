using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using CovFlow.Numerics;
using CovFlow.Stages.Statistics;
using MessagePack;

namespace CovFlow.Sinks;

/// <summary>An array's values as a MessagePack list, in which an integer stands for that many zeros and a float for itself.</summary>
internal static class ZeroRuns
{
    public static void Write(ref MessagePackWriter writer, NamedArray array)
    {
        writer.WriteArrayHeader(CountItems(array));
        long next = 0;
        foreach (var (place, value) in array.Entries)
        {
            if (value == 0)
                continue;
            if (place > next)
                writer.Write(place - next);
            writer.Write(value);
            next = place + 1;
        }

        if (array.Length > next)
            writer.Write(array.Length - next);
    }

    /// <returns>The number of values, and those that are not in a run of zeros.</returns>
    /// <exception cref="InvalidDataException">The bytes are not such a list.</exception>
    public static (long Length, (long Place, double Value)[] Entries) Read(ref MessagePackReader reader)
    {
        int items = reader.ReadArrayHeader();
        ReadOnlySpan<byte> bytes = reader.Sequence.Slice(reader.Position).FirstSpan;
        var (floats, _, _) = Scan(bytes, items, []);
        var entries = new (long Place, double Value)[floats];
        var (_, length, consumed) = Scan(bytes, items, entries);
        reader.ReadRaw(consumed);
        return (length, entries);
    }

    /// <summary>Reads the items by hand: there may be millions, and a process reads them before a general reader is optimised.</summary>
    /// <param name="entries">Is filled, unless it is empty.</param>
    [MethodImpl(Jit.Kernel)]
    private static (int Floats, long Length, int Consumed) Scan(ReadOnlySpan<byte> bytes, int items, Span<(long, double)> entries)
    {
        int floats = 0, consumed = 0;
        long length = 0;
        for (int item = 0; item < items; item++)
        {
            byte code = consumed < bytes.Length ? bytes[consumed++] : throw new InvalidDataException("An array is cut short.");
            int size = SizeAfter(code);
            if (size > bytes.Length - consumed)
                throw new InvalidDataException("An array is cut short.");
            ReadOnlySpan<byte> number = bytes.Slice(consumed, size);
            consumed += size;
            if (code == MessagePackCode.Float64)
            {
                if (!entries.IsEmpty)
                    entries[floats] = (length, BinaryPrimitives.ReadDoubleBigEndian(number));
                floats++;
                length++;
                continue;
            }

            long zeros = size == 0 ? code : 0;
            foreach (byte digit in number)
                zeros = (zeros << 8) | digit;
            if (zeros < 1)
                throw new InvalidDataException($"An array has a run of {zeros} zeros.");
            length = checked(length + zeros);
        }

        return (floats, length, consumed);
    }

    [MethodImpl(Jit.Inline)]
    private static int SizeAfter(byte code) => code switch
    {
        <= MessagePackCode.MaxFixInt => 0,
        MessagePackCode.UInt8 => 1,
        MessagePackCode.UInt16 => 2,
        MessagePackCode.UInt32 => 4,
        MessagePackCode.UInt64 or MessagePackCode.Float64 => 8,
        _ => throw new InvalidDataException("An array holds something other than numbers."),
    };

    private static int CountItems(NamedArray array)
    {
        int items = 0;
        long next = 0;
        foreach (var (place, value) in array.Entries)
        {
            if (value == 0)
                continue;
            items += place > next ? 2 : 1;
            next = place + 1;
        }

        return array.Length > next ? items + 1 : items;
    }
}
