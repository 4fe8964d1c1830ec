using System.Text.Json.Nodes;
using static CovFlow.Tests.Cli.ToolRunner;

namespace CovFlow.Tests.Cli;

public sealed class CommandTests : IDisposable
{
    /// <summary>These are only loaded here, with the files that they read. .ci/checks/tutorials.py runs them whole.</summary>
    private static readonly string[] SlowToSetUp = ["gravity", "galaxies"];

    private readonly TestFiles files = new();

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(TestFiles.Example(""), "*.toml").Select(path => Path.GetFileNameWithoutExtension(path))];

    private string Out => files.PathOf("out");

    public void Dispose() => files.Dispose();

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task Each_example_is_written_by_init_and_runs(string example)
    {
        Assert.Equal(0, (await RunAsync("init", example, "--out", files.Folder)).Code);
        string campaign = files.PathOf(example + ".toml");
        if (SlowToSetUp.Contains(example))
        {
            Assert.Equal(300, Campaign.Load(campaign).Settings.Realisations);
            return;
        }

        ToolResult result = await RunAsync("run", campaign, "--out", Out, "--set", "realisations=2");
        Assert.True(result.Code == 0, result.Error);
        Assert.Contains(Out, result.Out, StringComparison.Ordinal);
        Assert.NotEmpty(TestFiles.Contents(Out, "covariance.npy"));
    }

    [Fact]
    public async Task Init_does_not_overwrite()
    {
        string path = files.Write("box.toml", "mine");
        Assert.Equal(2, (await RunAsync("init", "--out", files.Folder)).Code);
        Assert.Equal("mine", File.ReadAllText(path));
    }

    [Fact]
    public async Task Plan_writes_the_predictions_that_run_then_measures_and_status_reports()
    {
        string campaign = files.WriteCampaign(), summary = Path.Combine(Out, "field_power", "summary.txt");
        Assert.Contains("Memory", (await RunAsync("plan", campaign, "--out", Out)).Out, StringComparison.Ordinal);
        double[][] planned = Samples.Columns(summary);
        Assert.Equal(0, (await RunAsync("run", campaign, "--out", Out)).Code);
        Assert.StartsWith(
            "# k modes mean error expected table", File.ReadLines(summary).Last(line => line.StartsWith('#')), StringComparison.Ordinal);
        Assert.Equal(planned[4], Samples.Columns(summary)[4]);

        JsonNode status = JsonNode.Parse((await RunAsync("status", Out, "--json")).Out)!;
        Assert.Equal(("finished", 20), ((string?)status["state"], (int?)status["completed"]));
        string objects = files.Write("objects.txt", "1 2 3\n300 200 100\n");
        Assert.Equal(2, (await RunAsync("measure", objects, "--box", "400", "--mesh", "8", "--out", Out)).Code);
    }

    [Theory]
    [InlineData("smooting = 1", "", "box.toml:7: unknown key spectrum.smooting. Did you mean spectrum.smoothing?")]
    [InlineData("[catalogue]\ndensity = 1e-12", "", "box.toml:8: catalogue.density = 1E-12 gives")]
    [InlineData("[output]\ncatalogues = 1", "", "box.toml:8: output.catalogues = 1, but there are no objects")]
    [InlineData("", "--set grid.size=1024 --memory 1GiB", "--set grid.size=1024: grid.size = 1024 needs")]
    [InlineData("", "--set statistics=['power']", "\"power\" is not a statistic")]
    [InlineData("", "--set statistics=['catalogue_power']", "needs objects")]
    [InlineData("", "--set grid.box=0.01", "box.toml:6: class_linear_z1.dat covers k")]
    [InlineData("", "--threads 0", "threads")]
    [InlineData("", "--threads many", "many")]
    [InlineData("", "--memory lots", "not a size")]
    [InlineData("", "--fast", "--fast")]
    public async Task Bad_input_gets_code_2_and_one_message_and_writes_nothing(string lines, string flags, string message)
    {
        ToolResult result =
            await RunAsync(["run", files.WriteCampaign(lines), "--out", Out, .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        Assert.Equal(2, result.Code);
        Assert.Contains(message, Assert.Single(result.Error.Trim().Split('\n')), StringComparison.Ordinal);
        Assert.False(Directory.Exists(Out));
    }
}
