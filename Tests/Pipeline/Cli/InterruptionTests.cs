using System.Diagnostics;
using System.Runtime.InteropServices;
using CovFlow.Sinks;
using static CovFlow.Tests.Cli.ToolRunner;

namespace CovFlow.Tests.Cli;

public sealed partial class InterruptionTests : IDisposable
{
    private readonly TestFiles files = new();

    private string Out => files.PathOf("out");

    private long LedgerLength => new FileInfo(Path.Combine(Out, Ledger.FileName)) is { Exists: true } ledger ? ledger.Length : 0;

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData(2)]
    [InlineData(15)]
    public async Task SIGINT_and_SIGTERM_stop_cleanly_with_code_75(int signal)
    {
        string campaign = files.WriteCampaign(size: 32, realisations: 100_000_000);
        using Process run = Start("run", campaign, "--out", Out);
        try
        {
            await WaitForRecordsAsync(run);
            Assert.Equal(RunState.Running, CampaignStatus.Read(Out).State);
            Assert.Contains("in use", (await RunAsync("run", campaign, "--out", Out)).Error, StringComparison.Ordinal);
            Assert.Equal(0, Signal(run.Id, signal));
            await run.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(1));
        }
        finally
        {
            run.Kill();
        }

        Assert.Equal(75, run.ExitCode);
        var status = CampaignStatus.Read(Out);
        Assert.Equal(RunState.Stopped, status.State);
        Assert.Equal(status.Completed * 15, Samples.ReadNpy(Path.Combine(Out, "field_power", "samples.npy")).Length);
    }

    [Fact]
    public async Task A_campaign_killed_at_random_moments_ends_with_the_same_bytes()
    {
        string campaign = files.WriteCampaign("[catalogue]\ndensity = 1e-3", size: 32, realisations: 600);
        var random = new Random(1);
        for (int kill = 0; kill < 5; kill++)
        {
            using Process run = Start("run", campaign, "--out", Out, "--threads", $"{1 + (kill % 2)}");
            await WaitForRecordsAsync(run);
            await Task.Delay(random.Next(50));
            run.Kill();
            await run.WaitForExitAsync();
        }

        Assert.Equal(0, (await RunAsync("run", campaign, "--out", Out)).Code);
        Assert.Equal(0, (await RunAsync("run", campaign, "--out", files.PathOf("whole"))).Code);
        TestFiles.AssertSameArrays(files.PathOf("whole"), Out);
    }

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Signal(int process, int signal);

    /// <summary>Waits until the ledger exists and has grown, or the process has ended.</summary>
    private async Task WaitForRecordsAsync(Process run)
    {
        while (LedgerLength == 0 && !run.HasExited)
            await Task.Delay(5);
        for (long length = LedgerLength; LedgerLength <= length && !run.HasExited;)
            await Task.Delay(5);
    }
}
