using CovFlow.Sinks;

namespace CovFlow.Tests.Campaigns;

public sealed class FolderTests : IDisposable
{
    private static readonly CampaignSettings Settings = Samples.Fields(40, realisations: 12).WithObjects(2e-3) with
    {
        Statistics = [FieldPower.Key, CataloguePower.Key, OnePoint.Key],
        Output = new() { Fields = 1, Catalogues = 2 },
    };

    private readonly TestFiles files = new();

    private string Whole => files.PathOf("whole");

    private string Other => files.PathOf("other");

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task Results_have_the_same_bytes_on_any_threads_and_when_threads_share_a_realisation()
    {
        await Settings.RunAsync(Whole, threads: 1);
        await Settings.RunAsync(Other, threads: 2);
        TestFiles.AssertSameArrays(Whole, Other);

        // A run of one realisation has one workspace, and so one team of three.
        await (Settings with { Realisations = 1 }).RunAsync(files.PathOf("shared"), threads: 3);
        await Settings.RunAsync(files.PathOf("shared"), threads: 5);
        TestFiles.AssertSameArrays(Whole, files.PathOf("shared"));
    }

    [Fact]
    public async Task A_cancelled_run_resumes_and_extends_and_makes_the_files_that_it_lacks()
    {
        await Settings.RunAsync(Whole);
        using var cancellation = new CancellationTokenSource();
        CampaignOutcome stopped = await new Campaign(Settings with { Realisations = 9, Output = new() })
            .RunAsync(
                new RunOptions { Folder = Other, Threads = 1, Sinks = [new ActionSink(_ => cancellation.Cancel())] }, cancellation.Token);
        Assert.False(stopped.IsComplete);
        Assert.Equal((RunState.Stopped, stopped.Realisations), (CampaignStatus.Read(Other).State, CampaignStatus.Read(Other).Completed));

        Assert.True((await Settings.RunAsync(Other)).IsComplete);
        TestFiles.AssertSameArrays(Whole, Other);
        Assert.Equal(RunState.Finished, CampaignStatus.Read(Other).State);
    }

    [Fact]
    public async Task A_torn_last_record_costs_only_that_record()
    {
        await Settings.RunAsync(Whole);
        var before = TestFiles.Contents(Whole, "*.npy");
        using (var ledger = File.OpenWrite(Path.Combine(Whole, Ledger.FileName)))
            ledger.SetLength(ledger.Length - 7);
        List<long> made = [];
        await new Campaign(Settings)
            .RunAsync(new RunOptions { Folder = Whole, Sinks = [new ActionSink(result => made.Add(result.Index))] });
        Assert.Equal([11L], made);
        Assert.Equal(before, TestFiles.Contents(Whole, "*.npy"));
    }

    [Fact]
    public async Task A_folder_with_other_physics_or_in_use_is_refused_and_left_untouched()
    {
        await Settings.RunAsync(Whole);
        var before = TestFiles.Contents(Whole);
        await AssertRefusedAsync(Settings with { Seed = 2 }, "seed was the default and is now 2");
        await AssertRefusedAsync(
            Settings with { Redshift = 1, Spectrum = Settings.Spectrum with { File = Samples.Table("class_halofit_z1.dat") } },
            "spectrum.file had other contents");
        using (FolderLock.Acquire(Whole))
            await AssertRefusedAsync(Settings, "in use");
        Assert.Equal(before, TestFiles.Contents(Whole));

        Task AssertRefusedAsync(CampaignSettings settings, string reason) => Expect.RefusalAsync(() => settings.RunAsync(Whole), reason);
    }

    [Fact]
    public async Task A_moved_table_is_the_same_physics()
    {
        await (Settings with { Realisations = 2 }).RunAsync(Whole);
        File.Copy(Samples.Table(), files.PathOf("copy.dat"));
        CampaignOutcome outcome =
            await (Settings with { Name = "renamed", Spectrum = Settings.Spectrum with { File = files.PathOf("copy.dat") } })
                .RunAsync(Whole);
        Assert.Equal(12, outcome.Realisations);
        Assert.Contains(
            outcome.Messages, message => message.Text.StartsWith("field_power has no precision matrix", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Measuring_the_kept_files_gives_the_campaigns_own_samples()
    {
        List<RealisationResult> results = [];
        await new Campaign(Settings).RunAsync(new RunOptions { Folder = Whole, Sinks = [new ActionSink(results.Add)] });
        MeasurementOutcome field =
            new Measurement
            {
                File = Path.Combine(Whole, "fields", "000000.npy"),
                Box = 400,
                Statistics = [FieldPower.Key, OnePoint.Key],
            }.Run();
        MeasurementOutcome objects =
            new Measurement
            {
                File = Path.Combine(Whole, "catalogues", "000001.npy"),
                Box = 400,
                CataloguePower = new() { Mesh = 40 },
            }.Run();
        Assert.Equal(results[0].Values[FieldPower.Key].ToArray(), field.Values[FieldPower.Key].ToArray());
        Assert.Equal(results[0].Values[OnePoint.Key].ToArray(), field.Values[OnePoint.Key].ToArray());
        Assert.Equal(results[1].Objects, objects.Objects);
        Expect.Close(results[1].Values[CataloguePower.Key].ToArray(), objects.Values[CataloguePower.Key].ToArray(), 1e-4);
    }
}
