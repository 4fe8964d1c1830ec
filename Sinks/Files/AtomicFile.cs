namespace CovFlow.Sinks;

/// <summary>Writes by rename, so that a reader sees the old file or the new one, and never a part.</summary>
internal static class AtomicFile
{
    /// <remarks>Creates the folder if need be. A path has one writer at a time; a second gets an <see cref="IOException"/>.</remarks>
    public static void Write(string path, Action<Stream> write)
    {
        using var file = new PendingFile(path);
        write(file.Stream);
        file.Commit();
    }
}
