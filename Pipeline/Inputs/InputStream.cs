using System.IO.Compression;

namespace CovFlow.Inputs;

/// <summary>Opens a user's file, and words the failures as bad input.</summary>
internal static class InputStream
{
    public static FileStream Open(string path)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path}: this is a folder. Name a file.");
        FileStream stream;
        try
        {
            stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"{path}: there is no such file. Check the path.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: the file cannot be read. {error.Message}", error);
        }

        if (stream.CanSeek)
            return stream;
        stream.Dispose();
        throw new InputException($"{path}: this is a pipe, and inputs are read more than once. Save it to a file first.");
    }

    /// <summary>Opens the file, through gzip if it is compressed.</summary>
    public static Stream OpenUnpacked(string path)
    {
        FileStream file = Open(path);
        return Peek(file, 2) is [0x1F, 0x8B] ? new GZipStream(file, CompressionMode.Decompress) : file;
    }

    public static InputException DamagedArchive(string path, InvalidDataException error) =>
        new($"{path} is a damaged gzip file. Copy it again.", error);

    /// <summary>Up to <paramref name="count"/> bytes from the start, leaving the stream at the start.</summary>
    public static byte[] Peek(FileStream stream, int count)
    {
        byte[] start = new byte[count];
        int length = stream.ReadAtLeast(start, count, throwOnEndOfStream: false);
        stream.Position = 0;
        return start[..length];
    }
}
