using CovFlow.Sinks;

namespace CovFlow.Tests.Sinks;

/// <summary>The lease takes no OS lock, so these hold where flock is missing.</summary>
public sealed class FolderLeaseTests : IDisposable
{
    private static readonly LeaseTimes Brief = new(TimeSpan.FromMilliseconds(10), TimeSpan.FromMilliseconds(100), TimeSpan.FromHours(1));

    // Nothing expires within a test, however slow the machine.
    private static readonly LeaseTimes Patient = Brief with { Expiry = TimeSpan.FromMinutes(30) };
    private static readonly ProcessMark Elsewhere = new("another", Environment.ProcessId, 1);

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task Of_claimants_that_start_together_exactly_one_wins()
    {
        for (int round = 0; round < 15; round++)
        {
            OwnerFile.Create(files.Folder, "here", ProcessMark.Current with { Started = 1 });
            using var start = new Barrier(4);
            FolderLease?[] leases = await Task.WhenAll(
                Enumerable.Range(0, 4).Select(_ => Task.Factory.StartNew(() => Contend(start), TaskCreationOptions.LongRunning)));
            Assert.Single(leases.OfType<FolderLease>()).Dispose();
            Assert.Empty(Directory.GetFiles(files.Folder));
        }
    }

    [Fact]
    public void A_process_has_ended_if_its_id_is_free_or_reused_on_this_machine()
    {
        Assert.False(ProcessMark.Current.HasEnded);
        Assert.True((ProcessMark.Current with { Started = 1 }).HasEnded);
        Assert.True((ProcessMark.Current with { Id = int.MaxValue }).HasEnded);
        Assert.False((Elsewhere with { Id = int.MaxValue }).HasEnded);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(5, true)]
    [InlineData(-5, false)]
    [InlineData(-600, false)]
    public void A_silent_owner_on_another_host_is_replaced_whatever_its_clock_said(int minutesAhead, bool seemsAlive)
    {
        var dead = OwnerFile.Create(files.Folder, "node.7", Elsewhere);
        File.SetLastWriteTimeUtc(dead.Path, DateTime.UtcNow.AddMinutes(minutesAhead));
        Assert.Equal(seemsAlive, FolderLease.IsHeld(files.Folder, Brief with { Expiry = TimeSpan.FromMinutes(4) }));
        using var lease = FolderLease.Acquire(files.Folder, Brief);
        Assert.Equal(ProcessMark.Current, Assert.Single(OwnerFile.AllIn(files.Folder)).Process);
    }

    [Fact]
    public async Task A_beating_owner_on_another_host_is_named_and_kept()
    {
        var alive = OwnerFile.Create(files.Folder, "node7", Elsewhere);
        Task claim = Task.Run(() => Expect.Refusal(() => FolderLease.Acquire(files.Folder, Patient), "in use", "on node7"));
        while (!claim.IsCompleted && alive.TryBeat())
            await Task.Delay(Brief.Beat);
        await claim;
        Assert.Equal(RunState.Running, CampaignStatus.Read(files.Folder).State);
    }

    [Fact]
    public void An_owner_that_slept_through_its_eviction_learns_of_it_before_writing()
    {
        using var lease = FolderLease.Acquire(files.Folder, Brief);
        lease.Confirm();
        File.Delete(Assert.Single(OwnerFile.AllIn(files.Folder)).Path);
        Thread.Sleep(2 * Brief.Trust);
        Assert.Throws<LostClaimException>(lease.Confirm);
    }

    private FolderLease? Contend(Barrier start)
    {
        start.SignalAndWait();
        try
        {
            return FolderLease.Acquire(files.Folder, Patient);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
