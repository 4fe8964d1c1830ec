using System.Buffers.Binary;

namespace CovFlow.Inputs;

/// <summary>A numeric column, with so many values a row. Each stands for Zero + Scale × what is stored.</summary>
internal readonly record struct FitsField(int Repeat, char Type, int Bytes, double Scale, double Zero);

/// <summary>Streams the first columns of a binary table through a small buffer, however long a row is.</summary>
internal sealed class FitsRows(Stream stream, string path, long rows, int rowBytes, FitsField[] fields)
{
    private const int BufferBytes = 1 << 16;

    private readonly byte[] buffer = new byte[BufferBytes];
    private int position, end;

    /// <summary>Is given a value, its column, and its place among that column's values in the row.</summary>
    public delegate void Taker(int column, int place, double value);

    public long Count => rows;

    public IReadOnlyList<FitsField> Fields => fields;

    public static InputException Truncated(string path) =>
        new($"{path} ends before its header says it should. Check that it was written in full.");

    /// <summary>Passes on the values of the next row, in the order of the file.</summary>
    public void ReadRow(Taker take)
    {
        int unread = rowBytes;
        for (int column = 0; column < fields.Length; column++)
        {
            FitsField field = fields[column];
            for (int place = 0; place < field.Repeat; place++)
                take(column, place, field.Zero + (field.Scale * Decode(field.Type, Next(field.Bytes))));
            unread -= field.Repeat * field.Bytes;
        }

        while (unread > 0)
            unread -= Next(Math.Min(unread, BufferBytes)).Length;
    }

    private static double Decode(char type, ReadOnlySpan<byte> bytes) => type switch
    {
        'E' => BinaryPrimitives.ReadSingleBigEndian(bytes),
        'D' => BinaryPrimitives.ReadDoubleBigEndian(bytes),
        'K' => BinaryPrimitives.ReadInt64BigEndian(bytes),
        'J' => BinaryPrimitives.ReadInt32BigEndian(bytes),
        'I' => BinaryPrimitives.ReadInt16BigEndian(bytes),
        'B' => bytes[0],
        _ => bytes[0] == 'T' ? 1 : 0,
    };

    private ReadOnlySpan<byte> Next(int bytes)
    {
        if (end - position < bytes)
            Refill(bytes);
        position += bytes;
        return buffer.AsSpan(position - bytes, bytes);
    }

    private void Refill(int bytes)
    {
        int kept = end - position;
        buffer.AsSpan(position, kept).CopyTo(buffer);
        position = 0;
        end = kept + stream.ReadAtLeast(buffer.AsSpan(kept), bytes - kept, throwOnEndOfStream: false);
        if (end < bytes)
            throw Truncated(path);
    }
}
