using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Win32.SafeHandles;

namespace CovFlow.Sinks;

/// <summary>The sole right to write in a results folder. It is an OS lock and a <see cref="FolderLease"/> together.</summary>
/// <remarks>
/// The OS lock is all that 0.1.0 knows, but it may be missing or local to a node, and .NET does not say when it is.
/// Its file is never deleted: two processes could then each lock a file of that name.
/// </remarks>
internal sealed class FolderLock : IDisposable
{
    public const string FileName = ".lock";

    private static readonly TimeSpan LongestWaitForProbes = TimeSpan.FromSeconds(10);

    /// <summary>This process's locks, each with the start that the paths in its folder share.</summary>
    private static readonly ConcurrentDictionary<FolderLock, string> Held = new();

    private readonly SafeFileHandle handle;
    private readonly FolderLease lease;

    private FolderLock(string folder, SafeFileHandle handle)
    {
        this.handle = handle;
        try
        {
            lease = FolderLease.Acquire(folder, LeaseTimes.Usual);
        }
        catch
        {
            handle.Dispose();
            throw;
        }

        Held[this] = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)) + Path.DirectorySeparatorChar;
    }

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
                    return new FolderLock(folder, handle);
                Thread.Sleep(1);
            }
            // A run's lock is exclusive and a probe's is shared: if we can share it, only a probe was in the way.
            while (!IsLocked(folder) && Stopwatch.GetElapsedTime(start) < LongestWaitForProbes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{folder}: cannot write results here ({error.Message}). Choose another folder.", error);
        }
        throw new InputException($"{folder} is in use by another run. Wait for it to end, or choose another folder.");
    }

    /// <summary>Whether a run holds the folder now. Creates and changes nothing.</summary>
    public static bool IsHeld(string folder) =>
        IsLocked(folder) || (Directory.Exists(folder) && FolderLease.IsHeld(folder, LeaseTimes.Usual));

    /// <summary>Call before changing a file. A path outside the folders that this process has claimed always passes.</summary>
    /// <exception cref="LostClaimException">The file's folder is no longer ours.</exception>
    public static void ConfirmFor(string fullPath)
    {
        foreach (var (folderLock, start) in Held)
        {
            if (fullPath.StartsWith(start, StringComparison.Ordinal))
                folderLock.lease.Confirm();
        }
    }

    public void Dispose()
    {
        Held.TryRemove(this, out _);
        lease.Dispose();
        handle.Dispose();
    }

    private static bool IsLocked(string folder)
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
