using System.Runtime.InteropServices;

namespace CovFlow.Sinks;

/// <summary>A file that takes its name only once it is whole. Disposed without a commit, it leaves nothing.</summary>
internal sealed partial class PendingFile : IDisposable
{
    private const int BufferBytes = 1 << 16;

    private readonly string path;
    private readonly string temporaryPath;
    private bool finished;

    /// <param name="contested">Whether another process may be writing the same file, so that the temporary must be our own.</param>
    /// <exception cref="LostClaimException">The file is in a folder that is no longer this process's.</exception>
    public PendingFile(string path, bool contested = false)
    {
        this.path = Path.GetFullPath(path);
        FolderLock.ConfirmFor(this.path);
        // A fixed name lets the next attempt reuse whatever a killed process left.
        temporaryPath = contested ? $"{this.path}.{Guid.NewGuid():N}.tmp" : $"{this.path}.tmp";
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
        FolderLock.ConfirmFor(path);

        // File.Move looks and then renames, so two of them can both succeed. Of two links to one name, only one can.
        if (!overwrite && !OperatingSystem.IsWindows() && Link(temporaryPath, path) == 0)
            IgnoreFileErrors(() => File.Delete(temporaryPath));
        else
            File.Move(temporaryPath, path, overwrite);
        finished = true;
    }

    public void Dispose()
    {
        if (finished)
            return;
        finished = true;
        IgnoreFileErrors(Stream.Dispose);
        IgnoreFileErrors(() =>
        {
            // In a folder that we have lost, the temporary may be the new owner's.
            FolderLock.ConfirmFor(path);
            File.Delete(temporaryPath);
        });
    }

    [LibraryImport("libc", EntryPoint = "link", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Link(string existing, string name);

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
