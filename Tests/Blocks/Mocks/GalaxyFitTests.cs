using System.Text.Json.Nodes;
using Xunit.Abstractions;

namespace CovFlow.Tests.Mocks;

public sealed class GalaxyFitTests(ITestOutputHelper output) : IDisposable
{
    private const double Density = 5e-4;

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task A_fit_to_one_noisy_mock_finds_its_parameters_and_leaves_its_noise()
    {
        CampaignSettings truth = Coarse(new() { Density = Density, Bias = 2.2, Dispersion = 350 });
        await (truth with { Realisations = 1, Seed = 7 }).RunAsync(files.PathOf("data"));
        CampaignOutcome mean = await (truth with { Realisations = 20 }).RunAsync();
        CampaignSettings fitted = Coarse(new() { Density = Density, Fit = files.PathOf("data/multipoles/summary.txt") });
        await fitted.RunAsync(files.PathOf("fit"));

        JsonNode fit = JsonNode.Parse(File.ReadAllText(files.PathOf("fit/run.json")))!["model"]!["fits"]![0]!;
        output.WriteLine($"{fit["settings"]} ± {fit["bias_error"]}");
        Assert.Equal(2.2, (double)fit["bias"]!, 3 * (double)fit["bias_error"]!);
        Assert.InRange((double)fit["bias_error"]!, 0.005, 0.1);
        Assert.Equal(350, (double)fit["dispersion"]!, 100.0);

        // Of the noise in some seventy bins, eight parameters can take up only a small part.
        double[] model = Monopoles("model"), target = Monopoles("target"), errors = Monopoles("error");
        Assert.True(DistanceFromTruth(model) < DistanceFromTruth(target) / 3, $"{DistanceFromTruth(model)} {DistanceFromTruth(target)}");

        var typed = new TracerSettings
        {
            Density = Density,
            Bias = (double)fit["bias"]!,
            Dispersion = (double)fit["dispersion"]!,
            DispersionTail = (double)fit["dispersion_tail"]!,
            VelocityBias = (double)fit["velocity_bias"]!,
            ScaleK = fit["scale_k"]!.AsArray().GetValues<double>().ToArray(),
            ScaleBias = fit["scale_bias"]!.AsArray().GetValues<double>().ToArray(),
        };
        await Coarse(typed).RunAsync(files.PathOf("typed"));
        Assert.Equal(files.BytesOf("fit/multipoles/samples.npy"), files.BytesOf("typed/multipoles/samples.npy"));

        double[] Monopoles(string name) => [.. fit[name]![0]!.AsArray().GetValues<double>()];

        double DistanceFromTruth(double[] values) =>
            values.Select((value, bin) => Math.Pow((value - mean.Estimates[Multipoles.Key].Mean[bin]) / errors[bin], 2)).Sum();
    }

    [Theory]
    [InlineData(null, 0.7)]
    [InlineData(0.9, 0.9)]
    public async Task A_fit_finds_slow_galaxies_and_warns_of_them_unless_their_speed_is_given(double? given, double wanted)
    {
        CampaignSettings truth = GalaxyTests.Galaxies(new() { Density = Density, Bias = 1.5, VelocityBias = 0.7 }, 32, 800);
        await (truth with { Realisations = 200 }).RunAsync(files.PathOf("data"));
        TracerSettings fitted = new() { Density = Density, Fit = files.PathOf("data"), Dispersion = 0, VelocityBias = given };
        CampaignSettings settings = truth with { Realisations = 1, Tracers = [fitted], Solver = new() { AllowMismatch = true } };
        CampaignOutcome outcome = await settings.RunAsync(files.PathOf("fit"));

        // The tolerance is a fifth of the way from the truth to the centre of the prior.
        Assert.Equal(wanted, (double)RunFile.Read(files.PathOf("fit"))!["model"]!["fits"]![0]!["velocity_bias"]!, 0.06);
        Assert.Equal(given is null, outcome.Messages.Any(message => message.Text.Contains("as fast as", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_target_that_no_galaxies_have_is_refused_unless_a_mismatch_is_allowed()
    {
        IEnumerable<string> rows = Enumerable.Range(1, 16).Select(i => FormattableString.Invariant($"{0.005 * i} 30000 -30000 300 300"));
        string target = files.Write("odd.txt", "# k P0 P2 P0_error P2_error\n" + string.Join('\n', rows));
        CampaignSettings settings = GalaxyTests.Galaxies(new() { Density = Density, Fit = target }, 32, 1000);
        string refusal = (await Assert.ThrowsAsync<InputException>(() => settings.RunAsync())).Message;
        Assert.Matches("odd.txt.*P2 is too high.*allow_mismatch", refusal);
        CampaignOutcome outcome = await (settings with { Solver = new() { AllowMismatch = true } }).RunAsync();
        Expect.Warning(outcome.Messages, "cannot be fitted");
    }

    [Fact]
    public void Settings_that_contradict_a_fit_are_refused()
    {
        var fitted = new TracerSettings { Density = Density, Fit = files.Write("p.txt", "# k P0\n0.1 5000\n0.2 2000\n0.3 900\n") };
        Expect.Refusal(() => _ = new Blueprint(Coarse(fitted with { Bias = 2 })), "tracers.0.bias", "fit");
        Expect.Refusal(() => _ = new Blueprint(Coarse(fitted with { FitKMax = 0.3 })), "fit_k_max", "cells below");
        Expect.Refusal(() => _ = new Blueprint(Coarse(fitted)), "p.txt", "needs 5");
        Expect.Refusal(() => _ = new Blueprint(Coarse(new() { Density = Density, Bias = 2, ScaleK = [0.1] })), "same length");
    }

    private static CampaignSettings Coarse(TracerSettings tracer) => GalaxyTests.Galaxies(tracer, 80, 1000);
}
