using System.Diagnostics;

namespace CovFlow.Sinks;

/// <summary>A claim on a folder that needs no locks from the file system. See docs/ledger.md.</summary>
/// <remarks>
/// A claimant creates its <see cref="OwnerFile"/>, then lists the folder, and wins only if it is alone.
/// Of two claimants, the one that lists later must see the other.
/// </remarks>
internal sealed class FolderLease : IDisposable
{
    private readonly Lock gate = new();
    private readonly ManualResetEventSlim released = new();
    private readonly OwnerFile owner;
    private readonly LeaseTimes times;
    private readonly Thread heart;
    private DateTime lastBeat;
    private bool lost;

    private FolderLease(OwnerFile owner, LeaseTimes times)
    {
        this.owner = owner;
        this.times = times;
        Beat();
        // A thread of its own, because the pool's may all be busy for minutes.
        heart = new Thread(KeepBeating) { IsBackground = true, Name = "CovFlow heartbeat" };
        heart.Start();
    }

    /// <summary>Waits, for at most the expiry, to learn whether an owner on another machine is alive.</summary>
    /// <exception cref="InputException">A live run has the folder.</exception>
    public static FolderLease Acquire(string folder, LeaseTimes times)
    {
        string fullPath = Path.GetFullPath(folder);
        while (true)
        {
            foreach (OwnerFile earlier in OwnerFile.AllIn(fullPath))
            {
                if (!TryEvict(earlier, times))
                    throw new InputException($"{folder} is in use by another run (process {earlier.Process.Id} on {earlier.Host}). "
                        + "Wait for it to end, or choose another folder.");
            }

            var owner = OwnerFile.Create(fullPath, Environment.MachineName, ProcessMark.Current);
            if (OwnerFile.AllIn(fullPath).All(each => each.Path == owner.Path))
                return new FolderLease(owner, times);

            // Both may have seen the other, so each stands back for a different time.
            File.Delete(owner.Path);
            Thread.Sleep(times.Poll * Random.Shared.NextDouble());
        }
    }

    /// <summary>Whether an owner seems alive. Neither waits nor changes anything.</summary>
    public static bool IsHeld(string folder, LeaseTimes times) =>
        OwnerFile.AllIn(folder).Any(owner => !owner.Process.HasEnded && DateTime.UtcNow - owner.Heartbeat < times.Expiry);

    /// <summary>Call before writing. It touches the disk only if the heartbeat is late, as when the process has been suspended.</summary>
    /// <exception cref="LostClaimException">The folder is no longer ours.</exception>
    public void Confirm()
    {
        lock (gate)
        {
            if ((DateTime.UtcNow - lastBeat).Duration() > times.Trust)
                Beat();
            if (lost)
                throw new LostClaimException(Path.GetDirectoryName(owner.Path)!);
        }
    }

    public void Dispose()
    {
        if (released.IsSet)
            return;
        released.Set();
        heart.Join();
        released.Dispose();
        try
        {
            File.Delete(owner.Path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The file expires, as a killed run's does.
        }
    }

    /// <summary>False if the owner is alive.</summary>
    private static bool TryEvict(OwnerFile owner, LeaseTimes times)
    {
        if (owner.Heartbeat is not { } first)
            return true;
        TimeSpan silence = DateTime.UtcNow - first;

        // The owner's clock is not ours, so a heartbeat that looks old is still watched for a few beats.
        var watch = TimeSpan.FromTicks(Math.Clamp((times.Expiry - silence).Ticks, times.ShortestWatch.Ticks, times.Expiry.Ticks));
        long start = Stopwatch.GetTimestamp();
        while (silence < times.LargestSkew && !owner.Process.HasEnded)
        {
            if (owner.Heartbeat is not { } latest)
                return true;
            if (latest != first)
                return false;
            if (Stopwatch.GetElapsedTime(start) >= watch)
            {
                // If it woke just now, it trusts that last beat for a while.
                File.Delete(owner.Path);
                Thread.Sleep(times.Trust);
                return true;
            }

            Thread.Sleep(times.Poll);
        }

        File.Delete(owner.Path);
        return true;
    }

    private void KeepBeating()
    {
        while (!released.Wait(times.Beat))
            Beat();
    }

    private void Beat()
    {
        DateTime now = DateTime.UtcNow;
        bool present = owner.TryBeat();
        lock (gate)
        {
            lost |= !present;
            lastBeat = now;
        }
    }
}
