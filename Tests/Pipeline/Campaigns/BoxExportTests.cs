namespace CovFlow.Tests.Campaigns;

public sealed class BoxExportTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task An_export_does_not_replace_the_report()
    {
        await Samples.Fields(realisations: 2).RunAsync(files.PathOf("run"));
        var export = new Export { Folder = files.PathOf("run"), Format = ExportFormat.Text, File = files.PathOf("run/report.html") };
        Expect.Refusal(() => export.Write(), "would overwrite");
    }

    [Fact]
    public void The_join_of_a_box_says_nothing_of_a_cones_windows()
    {
        string folder = TestFiles.Data("format-1/finished");
        var export = new Export { Folder = folder, Format = ExportFormat.Text, File = files.PathOf("out.txt"), Statistic = "joint" };
        Assert.DoesNotContain(export.Write().Messages, message => message.Text.Contains("cone", StringComparison.Ordinal));
    }
}
