using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using OxyPlot;

namespace CovFlow.Sinks;

/// <summary>A PNG of one byte a pixel. OxyPlot's own encoder does not compress, and would make it twenty times the size.</summary>
internal static class IndexedPng
{
    private const byte BitDepth = 8, IndexedColour = 3;

    /// <param name="pixel">The index of the colour at a column and a row, counted from the top.</param>
    public static byte[] Encode(int width, int height, Func<int, int, byte> pixel, IEnumerable<OxyColor> colours)
    {
        using MemoryStream png = new(), packed = new();
        using (var zlib = new ZLibStream(packed, CompressionLevel.SmallestSize, leaveOpen: true))
        {
            // Each row starts with the number of its filter, 0 for none.
            for (int row = 0; row < height; row++)
                zlib.Write([0, .. Enumerable.Range(0, width).Select(column => pixel(column, row))]);
        }

        png.Write([0x89, .. "PNG\r\n\u001A\n"u8]);
        WriteChunk(png, "IHDR"u8, [.. BigEndian((uint)width), .. BigEndian((uint)height), BitDepth, IndexedColour, 0, 0, 0]);
        WriteChunk(png, "PLTE"u8, [.. colours.SelectMany(colour => (byte[])[colour.R, colour.G, colour.B])]);
        WriteChunk(png, "IDAT"u8, packed.ToArray());
        WriteChunk(png, "IEND"u8, []);
        return png.ToArray();
    }

    private static void WriteChunk(Stream png, ReadOnlySpan<byte> type, byte[] data)
    {
        byte[] body = [.. type, .. data];
        png.Write([.. BigEndian((uint)data.Length), .. body, .. BigEndian(Crc32.HashToUInt32(body))]);
    }

    private static byte[] BigEndian(uint value)
    {
        byte[] bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
