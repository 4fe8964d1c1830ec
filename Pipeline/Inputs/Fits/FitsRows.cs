using System.Buffers.Binary;

namespace CovFlow.Inputs;

/// <summary>A column, with so many values a row. Each stands for Zero + Scale × what is stored.</summary>
/// <param name="Missing">The stored integer that marks a missing value, or NaN.</param>
internal readonly record struct FitsField(int Repeat, char Type, int Bytes, double Scale, double Zero, double Missing)
{
    public bool IsNumber => "LBIJKED".Contains(Type);

    public bool IsInteger => "BIJK".Contains(Type);

    public long RowBytes => Type == 'X' ? (Repeat + 7L) / 8 : (long)Repeat * Bytes;
}

/// <summary>Streams chosen columns of a binary table, or an image, through a small buffer, however long a row is.</summary>
internal sealed class FitsRows(Stream stream, string path, long rowBytes, FitsField[] fields, int[] chosen)
{
    private const int BufferBytes = 1 << 16;

    private readonly byte[] buffer = new byte[BufferBytes];
    private readonly bool[] isChosen = [.. fields.Select((_, column) => chosen.Contains(column))];
    private int position, end;

    /// <summary>Is given a value, its column, and its place among that column's values in the row.</summary>
    public delegate void Taker(int column, int place, double value);

    /// <summary>How many values so far were marked as missing, and so were passed on as NaN, with a mark other than 0.</summary>
    public long Marked { get; private set; }

    public static InputException Truncated(string path) =>
        new($"{path} ends before its header says it should. Check that it was written in full.");

    /// <summary>Passes on the values of the next row, in the order of the file.</summary>
    public void ReadRow(Taker take)
    {
        long unread = rowBytes;
        for (int column = 0; column < fields.Length; column++)
        {
            FitsField field = fields[column];
            unread -= field.RowBytes;
            if (!isChosen[column])
            {
                Skip(field.RowBytes);
                continue;
            }

            for (int place = 0; place < field.Repeat; place++)
            {
                double stored = Decode(field.Type, Next(field.Bytes)), value = field.Zero + (field.Scale * stored);
                Marked += stored == field.Missing && value != 0 ? 1 : 0;
                take(column, place, stored == field.Missing ? double.NaN : value);
            }
        }

        Skip(unread);
    }

    private void Skip(long bytes)
    {
        while (bytes > 0)
            bytes -= Next((int)Math.Min(bytes, BufferBytes)).Length;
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
