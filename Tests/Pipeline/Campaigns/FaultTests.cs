using CovFlow.Sinks;

namespace CovFlow.Tests.Campaigns;

/// <summary>
/// After each fault, the same campaign must end with the bytes of one that met none. .ci/checks/faults.py adds real file systems.
/// </summary>
public sealed class FaultTests : IDisposable
{
    private static readonly CampaignSettings Settings = Samples.Fields(realisations: 12) with { Output = new() { Fields = 8 } };

    private readonly TestFiles files = new();

    private string Folder => files.PathOf("faulty");

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("fields/000005.npy.tmp")]
    [InlineData("field_power/covariance.npy.tmp")]
    public async Task A_full_disk_is_named_and_loses_nothing(string file)
    {
        // Every write to /dev/full fails as on a full disk. Elsewhere, a folder in the file's place fails it too.
        string path = Path.Combine(Folder, file);
        await (Settings with { Realisations = 4 }).RunAsync(Folder);
        _ = OperatingSystem.IsLinux() ? File.CreateSymbolicLink(path, "/dev/full") : Directory.CreateDirectory(path);

        IOException error = await Assert.ThrowsAsync<IOException>(() => Settings.RunAsync(Folder, threads: 1));
        Assert.Contains(OperatingSystem.IsLinux() ? "No space left" : Path.GetFileName(file), error.Message);
        Assert.Contains("in the ledger are safe", error.Message);
        Assert.Equal(RunState.Failed, CampaignStatus.Read(Folder).State);
        Assert.InRange(CampaignStatus.Read(Folder).Completed, 4, 12);

        if (Directory.Exists(path))
            Directory.Delete(path);
        await AssertRecoversAsync(Settings);
    }

    [Fact]
    public async Task A_folder_that_cannot_be_written_is_refused_before_any_work()
    {
        // Permissions do not stop the superuser, but a file in the way stops anyone.
        string folder = Path.Combine(files.Write("file", "kept"), "results");
        await Expect.RefusalAsync(() => Settings.RunAsync(folder), "cannot write results here");
        Assert.Equal("kept", await File.ReadAllTextAsync(files.PathOf("file")));
    }

    [Fact]
    public async Task A_damaged_record_in_the_middle_is_recomputed_and_no_other_is()
    {
        await Settings.RunAsync(Folder);
        string path = Path.Combine(Folder, Ledger.FileName);
        byte[] bytes = await File.ReadAllBytesAsync(path);
        bytes[^500] ^= 1;
        await File.WriteAllBytesAsync(path, bytes);

        List<long> made = [];
        CampaignOutcome outcome = await new Campaign(Settings)
            .RunAsync(new() { Folder = Folder, Sinks = [new ActionSink(result => made.Add(result.Index))] });
        Assert.InRange(Assert.Single(made), 1, 10);
        Assert.Contains(
            outcome.Messages, message => message.IsWarning && message.Text.StartsWith("Damaged records", StringComparison.Ordinal));
        await AssertRecoversAsync(Settings);
    }

    [Fact]
    public async Task A_realisation_that_is_not_finite_is_named_and_never_reaches_the_covariance()
    {
        CampaignSettings Spoiling(long index) => Settings with
        {
            CustomStatistics =
                [CustomStatistic.OfField("corner", [0], (field, bins) => bins[0] = field.Index == index ? double.NaN : field.Row(0, 0)[0])],
        };
        await (Spoiling(-1) with { Realisations = 5 }).RunAsync(Folder);
        var error = await Assert.ThrowsAsync<NotFiniteNumberException>(() => Spoiling(7).RunAsync(Folder));
        Assert.Contains("Realisation 7 gives NaN in bin 0 of corner", error.Message);
        Assert.InRange(CampaignStatus.Read(Folder).Completed, 5, 7);
        Assert.All(Samples.ReadNpy(Path.Combine(Folder, "joint", "covariance.npy")), value => Assert.True(float.IsFinite(value)));
        await AssertRecoversAsync(Spoiling(-1));
    }

    private async Task AssertRecoversAsync(CampaignSettings settings)
    {
        await settings.RunAsync(Folder);
        await settings.RunAsync(files.PathOf("undisturbed"));
        TestFiles.AssertSameArrays(files.PathOf("undisturbed"), Folder);
    }
}
