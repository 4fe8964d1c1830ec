using System.Diagnostics;
using Microsoft.Win32.SafeHandles;

namespace CovFlow.Sinks;

/// <summary>The sole right to write in a results folder. It is an OS lock, so it ends with its process, however that ends.</summary>
/// <remarks>The file is never deleted: two processes could then each lock a file of that name.</remarks>
internal sealed class FolderLock : IDisposable
{
    public const string FileName = ".lock";

    private static readonly TimeSpan LongestWaitForProbes = TimeSpan.FromSeconds(10);

    private readonly SafeFileHandle handle;

    private FolderLock(SafeFileHandle handle) => this.handle = handle;

    /// <summary>The HResult of a refused lock: ERROR_SHARING_VIOLATION on Windows, and EWOULDBLOCK elsewhere.</summary>
    private static int LockRefused => OperatingSystem.IsWindows() ? unchecked((int)0x80070020) : OperatingSystem.IsLinux() ? 11 : 35;

    public static FolderLock Acquire(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
            long start = Stopwatch.GetTimestamp();
            do
            {
                if (TryOpen(folder, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None) is { } handle)
                    return new FolderLock(handle);
                Thread.Sleep(1);
            }
            // A run's lock is exclusive and a probe's is shared: if we can share it, only a probe was in the way.
            while (!IsHeld(folder) && Stopwatch.GetElapsedTime(start) < LongestWaitForProbes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder}: cannot write results here ({error.Message}). Choose another folder.", error);
        }
        throw new InputException($"{folder} is in use by another run. Wait for it to end, or choose another folder.");
    }

    /// <summary>Whether a run holds the folder now. Creates and changes nothing.</summary>
    public static bool IsHeld(string folder)
    {
        try
        {
            using var probe = TryOpen(folder, FileMode.Open, FileAccess.Read, FileShare.Read);
            return probe is null;
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return false;
        }
    }

    public void Dispose() => handle.Dispose();

    private static SafeFileHandle? TryOpen(string folder, FileMode mode, FileAccess access, FileShare share)
    {
        try
        {
            return File.OpenHandle(Path.Combine(folder, FileName), mode, access, share);
        }
        catch (IOException error) when (error.HResult == LockRefused)
        {
            return null;
        }
    }
}
