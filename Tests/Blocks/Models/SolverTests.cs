using Xunit.Abstractions;

namespace CovFlow.Tests.Models;

public sealed class SolverTests(ITestOutputHelper output) : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    /// <summary>The target is made from a known Gaussian spectrum by the closed form, and the solver must find its way back.</summary>
    [Theory]
    [InlineData(SolverMethod.Mehler, "lognormal", 1e-3)]
    [InlineData(SolverMethod.Mehler, "tabulated lognormal", 1e-3)]
    [InlineData(SolverMethod.Mehler, "uniform", 1e-3)]
    [InlineData(SolverMethod.Itam, "lognormal", 1e-3)]
    [InlineData(SolverMethod.Itam, "tabulated lognormal", 1e-3)]
    [InlineData(SolverMethod.Itam, "uniform", 1e-3)]
    [InlineData(SolverMethod.Distortion, "lognormal", 1e-2)]
    [InlineData(SolverMethod.Distortion, "uniform", 1e-2)]
    public void Solvers_recover_the_closed_forms(SolverMethod method, string kind, double tolerance)
    {
        using var team = new Team(2);
        var box = new Box(32, 300);
        using Octant known = new IsotropicSpectrum(box, new PowerLaw(90, -1.5)).OnGrid(0, team), target = known.Clone(team);
        double variance = box.Variance(known, team);
        box.ToCorrelation(target, team);
        foreach (var (x, y, z) in Samples.Cube(target.X.Extent))
            target[x, y, z] = kind == "uniform" ? 6 / Math.PI * Math.Asin(target[x, y, z] / variance / 2) : Math.Exp(target[x, y, z]) - 1;
        box.ToPower(target, team);
        Distribution distribution = kind == "lognormal"
            ? new LognormalDistribution()
            : new ScaledDistribution(kind == "uniform" ? Shapes.Uniform() : Shapes.Lognormal(Math.Sqrt(variance)));

        Solution solution = new GaussianSpectrum(box, distribution, method, OnlyToNyquist: true, Filter: false, RealisationProbe.For(box))
            .Solve(target, team);
        using Octant found = solution.GaussianPower;
        found.Scale(kind == "lognormal" ? 1 : variance / box.Variance(found, team), team);

        // Distortion measures shells, so a single mode has more noise than it promises to remove.
        var shells = new Shells(box);
        double worst = method == SolverMethod.Distortion
            ? shells.Average(team, found).Zip(shells.Average(team, known), (a, b) => Math.Abs((a / b) - 1)).Max()
            : Samples.Cube(found.X.Extent).Skip(1).Max(m => Math.Abs((found[m.X, m.Y, m.Z] / known[m.X, m.Y, m.Z]) - 1));
        output.WriteLine($"{method} {kind}: variance {variance:G3}, worst {worst:G2}, {solution.Report}");
        Assert.Equal((method, true), (solution.Report.Method, solution.Report.Converged));
        Assert.InRange(worst, 0, tolerance);
    }

    [Fact]
    public void The_radial_iteration_alone_comes_close_to_the_grids_solution()
    {
        using var team = new Team(2);
        var box = new Box(64, 400);
        using Octant target = new IsotropicSpectrum(box, new PowerLaw(90, -1.5)).OnGrid(0, team), exact = target.Clone(team);
        FieldModel.ToGaussianPower(box, new LognormalDistribution(), exact, team);
        double[] wanted = RadialBins.Average(target, team);
        double[] factors = ItamSolver.RadialFactors(new Goal(box, new LognormalDistribution(), target), wanted, box.Variance(target, team));
        Expect.Close([.. RadialBins.Average(exact, team).Zip(wanted, (a, b) => a / b).Take(2..24)], factors[2..24], 0.05);
    }

    [Theory]
    [InlineData("class_linear_z0.dat", Interpolation.Trilinear)]
    [InlineData("class_halofit_z1.dat", Interpolation.Trilinear)]
    [InlineData("class_halofit_z0.dat", Interpolation.TopHat)]
    [InlineData("class_halofit_z0.dat", Interpolation.Trilinear)]
    public async Task Objects_have_the_tables_own_spectrum_up_to_Nyquist(string table, Interpolation interpolation)
    {
        CampaignSettings settings = Samples.Fields(64, 300, 400).WithObjects(2e-3, interpolation) with
        {
            Spectrum = new() { File = Samples.Table(table) },
        };
        CampaignOutcome outcome = await settings.RunAsync();
        Expect.Close(settings.Layouts()[0].Prediction("table"), outcome.Expected[CataloguePower.Key], 1e-4);
        Expect.MeanAsExpected(outcome, CataloguePower.Key);
        Assert.All(outcome.Messages.Where(message => message.IsWarning), warning => Assert.Contains("gravity's", warning.Text));
    }

    [Fact]
    public async Task A_spectrum_that_cannot_be_matched_says_how_far_it_is_and_needs_consent_below_half_Nyquist()
    {
        CampaignSettings settings = Samples.Fields(32, 100, 2).WithObjects() with
        {
            Spectrum = new() { File = Samples.Table("class_halofit_z0.dat") },
        };
        CampaignOutcome outcome = await settings.RunAsync(files.Folder);
        double matched = (double)RunFile.Read(files.Folder)!["model"]!["matched_k"]!;
        Assert.InRange(matched / (Math.PI * 32 / 100), 0.5, 0.99);
        Expect.Message(outcome.Messages, $"only up to k = {matched:G3}");
        int shells = (int)((matched * 100 / (2 * Math.PI)) - 0.5);
        Expect.Close(settings.Layouts()[0].Prediction("table")[..shells], [.. outcome.Expected[CataloguePower.Key].Take(shells)], 1e-3);

        settings = settings with { Spectrum = settings.Spectrum with { Smoothing = 8 } };
        Expect.Refusal(() => settings.Layouts(), "incompatible", "less smoothing", "solver.allow_mismatch");
        Assert.True((await (settings with { Solver = new() { AllowMismatch = true } }).RunAsync()).IsComplete);
    }

    /// <summary>Making up for the window needs so much variance that the transform alone overfills the first shell.</summary>
    [Theory]
    [InlineData(SolverMethod.Auto)]
    [InlineData(SolverMethod.Itam)]
    public void A_strong_bias_on_coarse_cells_is_matched_on_the_large_scales(SolverMethod method)
    {
        CampaignSettings settings = Samples.Fields(32, 1730).WithObjects() with
        {
            Spectrum = new() { File = Samples.Table("class_linear_z0.dat"), Bias = 3 },
            Solver = new() { Method = method },
        };
        StatisticLayout layout = settings.Layouts()[0];
        Expect.Close(layout.Prediction("table")[..11], layout.Prediction("expected")[..11], 1e-3);
    }

    [Theory]
    [InlineData(Reconciliation.Rescale)]
    [InlineData(Reconciliation.Filter)]
    public async Task A_table_keeps_its_variance_and_the_spectrum_gives_way(Reconciliation how)
    {
        CampaignSettings settings = Samples.Fields(32, 300, 300) with
        {
            Statistics = [FieldPower.Key, OnePoint.Key],
            Spectrum = new() { File = Samples.Table() },
            Distribution = new()
            {
                Kind = DistributionKind.Table,
                File = Samples.Table("brown_pdf.txt"),
                Variable = DensityVariable.Density,
                Reconcile = how,
            },
        };
        CampaignOutcome outcome = await settings.RunAsync();
        Expect.WithinErrors(
            Math.Pow(1.7446609 / 3.0269134, 2), outcome.Estimates[OnePoint.Key].Mean[1], outcome.Estimates[OnePoint.Key].Error[1]);
        double[] ratio = [.. outcome.Expected[FieldPower.Key].Zip(settings.Layouts()[0].Prediction("table"), (got, table) => got / table)];

        // A filter's logarithm grows as k², and the first shell has under a hundredth of the last one's k².
        var (least, most) = how == Reconciliation.Filter ? (0, 0.01) : (0.999, 1.001);
        Assert.InRange(Math.Log(ratio[0]) / Math.Log(ratio[^1]), least, most);
        Assert.InRange(ratio[^1], 0, 0.95);
        Expect.Warning(outcome.Messages, "multiplied by");
    }

    [Fact]
    public async Task A_solution_is_cached_and_a_damaged_entry_is_solved_again()
    {
        CampaignSettings settings = Samples.Fields(16, 100, 3).WithObjects() with { Spectrum = new() { File = Samples.Table() } };
        Assert.False(await WasCachedAsync("first", settings));
        Assert.True(await WasCachedAsync("second", settings));
        string entry = Assert.Single(Directory.GetFiles(files.PathOf("cache")));
        byte[] bytes = File.ReadAllBytes(entry);
        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(entry, bytes);
        Assert.False(await WasCachedAsync("third", settings));
        Assert.False(await WasCachedAsync("other", settings.WithObjects(interpolation: Interpolation.TopHat)));
        TestFiles.AssertSameArrays(files.PathOf("first"), files.PathOf("second"));
        TestFiles.AssertSameArrays(files.PathOf("first"), files.PathOf("third"));

        async Task<bool> WasCachedAsync(string name, CampaignSettings campaign)
        {
            await new Campaign(campaign)
                .RunAsync(new RunOptions { Folder = files.PathOf(name), CacheFolder = files.PathOf("cache"), Threads = name.Length - 4 });
            return (bool)RunFile.Read(files.PathOf(name))!["model"]!["cached"]!;
        }
    }
}
