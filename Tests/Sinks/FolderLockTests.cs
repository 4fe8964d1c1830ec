using CovFlow.Sinks;

namespace CovFlow.Tests.Sinks;

public sealed class FolderLockTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void A_folder_has_one_holder_at_a_time()
    {
        string folder = files.PathOf("new/results");
        Assert.False(FolderLock.IsHeld(folder));
        Assert.False(Directory.Exists(folder));
        using (FolderLock.Acquire(folder))
        {
            Assert.Contains("in use", Assert.Throws<InputException>(() => FolderLock.Acquire(folder)).Message);
            Assert.True(FolderLock.IsHeld(folder));
        }
        Assert.False(FolderLock.IsHeld(folder));
    }

    [Fact]
    public async Task Probing_does_not_make_a_starting_run_fail()
    {
        using var stop = new CancellationTokenSource();
        var probing = Task.Factory.StartNew(() =>
        {
            while (!stop.IsCancellationRequested)
                FolderLock.IsHeld(files.Folder);
        }, TaskCreationOptions.LongRunning);
        try
        {
            for (int run = 0; run < 300; run++)
            {
                using var held = FolderLock.Acquire(files.Folder);
                Assert.True(FolderLock.IsHeld(files.Folder));
            }
        }
        finally
        {
            await stop.CancelAsync();
            await probing;
        }
    }

    [Fact]
    public void A_file_in_place_of_the_folder_is_bad_input() =>
        Assert.Contains("cannot write", Assert.Throws<InputException>(() => FolderLock.Acquire(files.Write("results", ""))).Message);
}
