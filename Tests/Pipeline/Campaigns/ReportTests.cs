using System.Text.RegularExpressions;
using CovFlow.Sinks;

namespace CovFlow.Tests.Campaigns;

public sealed class ReportTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    public static TheoryData<string, string> Kinds => new()
    {
        { "weak", "Roughly" },
        { "lognormal", "Only below k = " },
        { "paired", "No" },
        { "pm", "Yes, up to k = 0.25 h/Mpc" },
        { "few steps", "On large scales" },
        { "galaxies", "On large scales" },
    };

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task The_report_says_how_far_each_kind_of_mock_can_be_trusted(string kind, string answer)
    {
        CampaignSettings box = new() { Realisations = 4, Grid = new() { Size = 16, Box = 160 } };
        LagrangianSettings particleMesh = new() { Scheme = LagrangianScheme.ParticleMesh };
        string report = await ReportOf(kind switch
        {
            "weak" => box with { Spectrum = new() { Bias = 0.05 } },
            "lognormal" => box.WithObjects(0.02) with { Grid = new() { Size = 32, Box = 160 } },
            "paired" => box with { Modes = new() { Paired = true } },
            "pm" => box with { Lagrangian = particleMesh },
            "few steps" => box with { Lagrangian = particleMesh with { Steps = 2 } },
            _ => box with { Lagrangian = new() { Scheme = LagrangianScheme.Zeldovich }, Tracers = [new() { Density = 1e-3, Bias = 1.5 }] },
        });
        Assert.StartsWith(answer, AnswerTo("trust", report), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_number_of_realisations_that_the_report_asks_for_is_just_enough()
    {
        CampaignSettings settings = Samples.Fields(realisations: 6) with { Spectrum = new() { Bias = 0.05 } };
        string report = await ReportOf(settings);
        Assert.Equal(("No", "field_power/covariance.npy"), (AnswerTo("enough", report), AnswerTo("file", report)));
        Assert.True(File.Exists(files.PathOf(AnswerTo("file", report))));

        long needed = long.Parse(Regex.Match(report, "Raise realisations to ([0-9]+)").Groups[1].Value, null);
        Assert.Equal("More would help", AnswerTo("enough", await ReportOf(settings with { Realisations = needed - 3 })));
        Assert.Equal("Yes", AnswerTo("enough", await ReportOf(settings with { Realisations = needed })));
    }

    [Fact]
    public async Task A_cuboids_report_opens_with_the_answers_shows_a_slice_and_ends_with_the_solver()
    {
        string report = await ReportOf(Samples.Fields() with { Grid = new() { Shape = [16, 24, 16], Cell = 20 } });
        string[] parts = ["Can I trust", "Correlation matrix", "A slice of realisation 0", "<h2>Settings", "<h2>Solver"];
        int[] places = [.. parts.Select(part => report.IndexOf(part, StringComparison.Ordinal))];
        Assert.DoesNotContain(-1, places);
        Assert.Equal(places.Order(), places);

        // The slice's y axis runs to 480 Mpc/h.
        int slice = report.LastIndexOf("<svg", places[2], StringComparison.Ordinal);
        Assert.Contains(">400<", report[slice..places[3]], StringComparison.Ordinal);
    }

    [Fact]
    public void A_matrix_is_labelled_with_the_wavenumbers_of_each_multipole()
    {
        double[] k = [.. Enumerable.Range(0, 75).Select(row => 0.005 + (0.01 * (row % 25)))];
        MatrixAxis side = MatrixAxes.Rising("k", k);
        Assert.Equal([25, 50], side.BlockStarts);
        Assert.Equal(["0.1", "0.2", "0.1", "0.2", "0.1", "0.2"], side.Ticks.Values);
        Assert.Equal([9.5, 19.5, 34.5, 44.5, 59.5, 69.5], side.Ticks.Keys.Select(row => Math.Round(row, 6)));
    }

    private static string AnswerTo(string question, string report) =>
        Regex.Match(report, $"id=\"{question}\".*?<b>(.*?)</b>", RegexOptions.Singleline).Groups[1].Value;

    private async Task<string> ReportOf(CampaignSettings settings)
    {
        await settings.RunAsync(files.Folder);
        return await File.ReadAllTextAsync(files.PathOf("report.html"));
    }
}
