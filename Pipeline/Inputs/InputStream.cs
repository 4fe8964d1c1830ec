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

    /// <summary>Up to <paramref name="count"/> bytes from the start, leaving the stream at the start.</summary>
    public static byte[] Peek(FileStream stream, int count)
    {
        byte[] start = new byte[count];
        int length = stream.ReadAtLeast(start, count, throwOnEndOfStream: false);
        stream.Position = 0;
        return start[..length];
    }
}
