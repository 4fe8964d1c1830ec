using System.Buffers.Binary;
using System.Numerics;

namespace CovFlow.Sinks;

/// <summary>CRC-32C (Castagnoli), kept big-endian in the last four bytes of the block that it covers.</summary>
internal static class Checksum
{
    public const int Bytes = sizeof(uint);

    public static void Seal(Span<byte> block) => BinaryPrimitives.WriteUInt32BigEndian(block[^Bytes..], Of(block[..^Bytes]));

    public static bool IsIntact(ReadOnlySpan<byte> block) => BinaryPrimitives.ReadUInt32BigEndian(block[^Bytes..]) == Of(block[..^Bytes]);

    private static uint Of(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (byte value in bytes)
            crc = BitOperations.Crc32C(crc, value);
        return ~crc;
    }
}
