using System.Text;

namespace CovFlow.Inputs;

/// <summary>The one place where bytes become text: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.</summary>
internal static class TextDecoder
{
    /// <summary>Stands for bytes of a legacy code page. They do no harm in a comment, so each reader decides.</summary>
    public const char Undecodable = '\uFFFD';

    private const int SampleBytes = 512;
    private const int BufferBytes = 1 << 16;

    public static TextReader Open(string path)
    {
        FileStream stream = InputStream.Open(path);
        try
        {
            Encoding encoding = EncodingOf(InputStream.Peek(stream, SampleBytes), path);
            var reader = new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, BufferBytes);

            // A tool that keeps the mark as text and then adds its own leaves two.
            while (reader.Peek() == '\uFEFF')
                reader.Read();
            return reader;
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private static Encoding EncodingOf(byte[] start, string path)
    {
        if (BinaryFormatOf(start) is { } format)
            throw new InputException($"{path}: this is not text, but {format}");
        bool hasMark = start is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..];
        if (hasMark || !start.Contains((byte)0))
            return Encoding.UTF8;

        // Without a mark, UTF-16 shows as mostly ASCII with a zero in every other byte.
        foreach (Encoding encoding in (Encoding[])[Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32])
        {
            string text = encoding.GetString(start);
            if (!text.Contains('\0') && text.Count(char.IsAscii) > text.Length / 2)
                return encoding;
        }
        throw new InputException($"{path}: this is not text, but binary data. Save it as plain text in UTF-8.");
    }

    private static string? BinaryFormatOf(byte[] start) => start switch
    {
        [0x1F, 0x8B, ..] => "a gzip archive. Unpack it with gunzip.",
        [(byte)'P', (byte)'K', 3, 4, ..] => "a zip archive, such as .xlsx or .npz. Export it as CSV or plain text.",
        [0x93, (byte)'N', (byte)'U', (byte)'M', ..] => "a .npy array. Write it with numpy.savetxt.",
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => "HDF5. Export it as plain text.",
        _ when start.AsSpan().StartsWith("SIMPLE  ="u8) => "FITS. Export it as plain text.",
        _ => null,
    };
}
