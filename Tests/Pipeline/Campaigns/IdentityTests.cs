using CovFlow.Sinks;

namespace CovFlow.Tests.Campaigns;

public sealed class IdentityTests : IDisposable
{
    private static readonly CampaignSettings Settings = Samples.Fields(realisations: 4);
    private static readonly Feature Corrected = new("noise", 2, "particles have no Poisson noise");

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void A_first_revision_is_not_stored() =>
        Assert.Equal(new CampaignIdentity(Settings).Physics, new CampaignIdentity(Settings, [new Feature("noise")]).Physics);

    [Fact]
    public async Task A_folder_from_before_a_correction_is_read_and_merged_with_its_kind_but_not_extended()
    {
        string old = files.PathOf("old");
        await Settings.RunAsync(old);
        var before = TestFiles.Contents(old);
        var corrected = new CampaignIdentity(new Blueprint(Settings).Settings, [Corrected], UnusedKeysOf(old));
        Expect.Refusal(() => ResultsFolder.Claim(old, corrected), Corrected.Correction);
        Assert.Equal(before, TestFiles.Contents(old));
        Assert.Equal(RunState.Finished, CampaignStatus.Read(old).State);
        Assert.Equal(4, CampaignFolder.Merge([old], files.PathOf("merged")).Realisations);
    }

    [Fact]
    public void A_folder_from_after_a_correction_needs_that_revision()
    {
        string folder = Start("new", new CampaignIdentity(Settings, [Corrected]));
        Assert.Equal("2", Ledger.ReadHeader(folder)!.Physics["revision.noise"]);
        Start("new", new CampaignIdentity(Settings, [Corrected, new Feature("other")]));
        Expect.Refusal(() => Start("new", new CampaignIdentity(Settings, [new Feature("noise")])), "Upgrade");
        Expect.Refusal(() => Start("new", new CampaignIdentity(Settings, [new Feature("noise", 10)])), "revision 2 to 10");
        Expect.Refusal(() => Start("new", new CampaignIdentity(Settings with { Seed = 2 })), "seed was");
    }

    [Fact]
    public void Revisions_are_not_merged_in_any_order()
    {
        string old = Start("old", new CampaignIdentity(Settings)), corrected = Start("new", new CampaignIdentity(Settings, [Corrected]));
        foreach (var (one, other) in ((string, string)[])[(old, corrected), (corrected, old)])
        {
            Expect.Refusal(() => CampaignFolder.Merge([one, other], files.PathOf("merged")), Corrected.Correction);
            Expect.Refusal(() => CampaignFolder.Merge([one], other), $"Move {old} aside");
        }
    }

    [Theory]
    [InlineData("catalogue.interpolation")]
    [InlineData("catalogue")]
    public void An_unused_setting_blocks_neither_a_resume_nor_a_merge(string unused)
    {
        CampaignSettings stray = Settings.WithObjects(interpolation: Enum.GetValues<Interpolation>().First(
            each => each != new CatalogueSettings { Density = 1 }.Interpolation));
        var current = new CampaignIdentity(Settings with { Catalogue = new() { Density = stray.Catalogue!.Density } }, null, [unused]);
        string released = Start("released", new CampaignIdentity(stray)), recent = Start("recent", current);
        Assert.Contains("catalogue.interpolation", Ledger.ReadHeader(released)!.Physics.Keys);
        Assert.Equal(current.Physics, new CampaignIdentity(stray, null, [unused]).Physics);

        Start("released", current);
        CampaignFolder.Merge([released, recent], files.PathOf("merged"));
        CampaignFolder.Merge([recent, released], files.PathOf("merged"));
        CampaignFolder.Merge([released], files.PathOf("merged"));
        Assert.Equal(current.Header.PhysicsHash, Ledger.ReadHeader(files.PathOf("merged"))!.PhysicsHash);
        Expect.Refusal(() => Start("released", new CampaignIdentity(stray with { Seed = 2 }, null, [unused])), "seed was");
    }

    [Fact]
    public void An_unused_file_is_not_read_and_a_key_covers_no_longer_name()
    {
        CampaignSettings settings = Settings with { Spectrum = Settings.Spectrum with { File = files.PathOf("missing.dat") } };
        var identity = new CampaignIdentity(settings, null, ["spectrum.file", "grid.s"]);
        Assert.Empty(identity.InputHashes);
        Assert.DoesNotContain("spectrum.file", identity.Physics.Keys);
        Assert.Contains("grid.size", identity.Physics.Keys);
    }

    [Fact]
    public void An_optional_section_still_counts_when_its_only_key_is_unused()
    {
        var stored = new LedgerHeader(1, new Dictionary<string, string> { ["catalogue.density"] = "1.0" }, []);
        Assert.Equal([KeyValuePair.Create("catalogue", "{}")], new UnusedKeys(["catalogue.density"]).ApplyTo(stored).Physics);
    }

    private static string[] UnusedKeysOf(string folder) => Ledger.ReadHeader(folder)!.Notes.GetValueOrDefault("unused", "").Split(' ');

    private string Start(string name, CampaignIdentity identity)
    {
        using var folder = ResultsFolder.Claim(files.PathOf(name), identity);
        folder.OpenLedger(new(identity.Header.StreamVersion, identity.Physics, Settings.Layouts())).Dispose();
        return folder.Path;
    }
}
