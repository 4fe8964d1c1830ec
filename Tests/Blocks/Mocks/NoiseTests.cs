namespace CovFlow.Tests.Mocks;

public sealed class NoiseTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    /// <summary>B = 2 F₂(k₁, k₂) P₁P₂ + cyclic, summed over each bin's own triangles. Poisson noise would be many times this.</summary>
    [Fact]
    public async Task Second_order_particles_have_the_tree_level_bispectrum()
    {
        CampaignSettings settings = Lattice with
        {
            Realisations = 200,
            Statistics = [Bispectrum.Key],
            Bispectrum = new() { Shells = 3, Width = 1 },

            // The sign of the linear field cancels the Gaussian scatter of an odd statistic.
            Modes = new() { Paired = true },
        };
        CampaignOutcome outcome = await settings.RunAsync();

        PowerSpectrum linear = ((IsotropicSpectrum)new Blueprint(settings).Mock.Matter.Input.Spectrum).Spectrum;
        using var triangles = new Triangles(settings.Grid.Box, 3, 1);
        var bands = Samples.Cube(7).Select(c => (X: c.X - 3, Y: c.Y - 3, Z: c.Z - 3)).ToLookup(k => triangles.BandOf(k.X, k.Y, k.Z));
        double[] tree =
        [
            .. triangles.Bins.Select(bin => (
                from a in bands[bin.I]
                from b in bands[bin.J]
                let c = (X: -a.X - b.X, Y: -a.Y - b.Y, Z: -a.Z - b.Z)
                where triangles.BandOf(c.X, c.Y, c.Z) == bin.L
                select Term(a, b) + Term(b, c) + Term(c, a)).Average()),
        ];
        Expect.WithinErrors(tree, outcome.Estimates[Bispectrum.Key]);
        Assert.InRange(outcome.Estimates[Bispectrum.Key].Error[^1], 0, tree[^1] / 10);

        double Term((int X, int Y, int Z) a, (int X, int Y, int Z) b)
        {
            double first = Length(a), second = Length(b), cosine = ((a.X * b.X) + (a.Y * b.Y) + (a.Z * b.Z)) / (first * second);
            double kernel = (5.0 / 7) + (cosine / 2 * ((first / second) + (second / first))) + (2.0 / 7 * cosine * cosine);
            return 2 * kernel * linear.At(first * Math.Tau / 1000) * linear.At(second * Math.Tau / 1000);
        }

        static double Length((int X, int Y, int Z) k) => Math.Sqrt((k.X * k.X) + (k.Y * k.Y) + (k.Z * k.Z));
    }

    [Fact]
    public async Task Kept_particles_measured_without_shot_noise_give_their_own_sample()
    {
        CampaignOutcome outcome = await (Lattice with { Output = new() { Catalogues = 1 } }).RunAsync(files.Folder);
        string kept = files.PathOf("catalogues/000000.npy");
        var measurement = new Measurement { File = kept, Box = 1000, CataloguePower = new() { Mesh = 32 }, ShotNoise = false };
        Expect.Close(outcome.Estimates[CataloguePower.Key].Mean, measurement.Run().Values[CataloguePower.Key].ToArray(), 1e-4);
        Assert.All(outcome.Estimates[CataloguePower.Key].Mean, power => Assert.True(power > 0));
    }

    [Fact]
    public void Only_campaigns_that_measure_particles_have_the_corrected_revision()
    {
        Assert.Contains("revision.particle_modes", new Blueprint(Lattice).Identity.Physics.Keys);
        CampaignSettings[] others = [Lattice with { Statistics = [FieldPower.Key] }, Samples.Fields().WithObjects()];
        foreach (CampaignSettings other in others)
            Assert.DoesNotContain(new Blueprint(other).Identity.Physics.Keys, key => key.StartsWith("revision", StringComparison.Ordinal));
    }

    /// <summary>A weak field is nearly Gaussian, so each shell has the variance 2 (P + 1/n̄)²/modes, and no two are correlated.</summary>
    [Theory]
    [InlineData(2e-5)]
    [InlineData(1e-4)]
    public async Task The_covariance_of_catalogue_power_is_the_Gaussian_one_with_shot_noise(double density)
    {
        const int Count = 2000, Shells = 7;
        CampaignSettings settings = Samples.Fields(16, 600, Count) with
        {
            Spectrum = new() { PowerLaw = new() { Amplitude = 5000, Index = 0 } },
            Distribution = new() { Kind = DistributionKind.Gaussian },
            Catalogue = new() { Density = density, Interpolation = Interpolation.TopHat, Clip = true },
        };
        var estimate = (await settings.RunAsync()).Estimates[CataloguePower.Key];

        double[,] covariance = estimate.Covariance();
        double[] variance = [.. estimate.Columns["modes"].Select(modes => 2 * Math.Pow(5000 + (1 / density), 2) / modes)];
        Expect.Close(variance, estimate.Columns["variance_gaussian"], 1e-3);
        for (int i = 0; i < Shells; i++)
        {
            Expect.WithinErrors(variance[i], covariance[i, i], variance[i] * Math.Sqrt(2.0 / Count), $"Shell {i}:");
            for (int j = 0; j < i; j++)
                Expect.WithinErrors(0, covariance[i, j], Math.Sqrt(variance[i] * variance[j] / Count), $"Shells {i} and {j}:");
        }
    }

    private static CampaignSettings Lattice => new()
    {
        Realisations = 1,
        Grid = new() { Size = 32, Box = 1000 },
        Spectrum = new() { File = Samples.Table() },
        Lagrangian = new() { Scheme = LagrangianScheme.SecondOrder },
    };
}
