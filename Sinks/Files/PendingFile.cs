namespace CovFlow.Sinks;

/// <summary>A file that takes its name only once it is whole. Disposed without a commit, it leaves nothing.</summary>
internal sealed class PendingFile : IDisposable
{
    private const int BufferBytes = 1 << 16;

    private readonly string path;
    private readonly string temporaryPath;
    private bool finished;

    public PendingFile(string path)
    {
        this.path = Path.GetFullPath(path);
        // The name is fixed, so the next attempt reuses whatever a killed process left.
        temporaryPath = this.path + ".tmp";
        Directory.CreateDirectory(Path.GetDirectoryName(this.path)!);
        Stream = new FileStream(temporaryPath, FileMode.Create, FileAccess.ReadWrite, FileShare.None, BufferBytes);
    }

    public Stream Stream { get; }

    public void Commit(bool overwrite = true)
    {
        // Synced through a new handle, because a writer wrapped round the stream may have closed it.
        Stream.Dispose();
        using (var handle = File.OpenHandle(temporaryPath, FileMode.Open, FileAccess.Write, FileShare.None))
            RandomAccess.FlushToDisk(handle);
        File.Move(temporaryPath, path, overwrite);
        finished = true;
    }

    public void Dispose()
    {
        if (finished)
            return;
        finished = true;
        IgnoreFileErrors(Stream.Dispose);
        IgnoreFileErrors(() => File.Delete(temporaryPath));
    }

    /// <summary>Clean-up must not hide the failure that led to it: on a full disk, closing fails too.</summary>
    private static void IgnoreFileErrors(Action cleanUp)
    {
        try
        {
            cleanUp();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
        }
    }
}
