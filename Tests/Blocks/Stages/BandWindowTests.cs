namespace CovFlow.Tests.Stages;

public sealed class BandWindowTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void Windows_take_the_full_sky_spectra_to_the_expected_ones_for_each_pair_of_masks()
    {
        string north = TestMasks.Write(files.PathOf("north.fits"), n => n.Z + (0.3 * n.Y) > -0.1 ? 0.8 + (0.2 * n.X) : 0);
        StatisticLayout masked = Cone(lmax: 21, width: 3, TestMasks.Patch(files), north, null).Layouts()[0];
        NamedArray windows = ArrayOf(masked, BandWindows.Name);
        var (bands, length) = ((int)windows.Shape[1], (int)windows.Shape[2]);
        Assert.Equal(6, windows.Shape[0]);

        // The same cone with no masks, in single ℓ from 2. Its ℓ = 0 and 1 are not known, so they are fitted below.
        StatisticLayout whole = Cone(lmax: length - 1, width: 1, null, null, null).Layouts()[0];
        double[][] fullSky = [.. whole.Prediction("expected").Chunk(length - 2)], rows = [.. windows.Values.Chunk(length)];
        double[][] expected = [.. masked.Prediction("expected").Chunk(bands)];
        foreach (var (pair, kind) in ArrayOf(masked, BandWindows.IndexName).Values.Index())
        {
            double[][] own = rows[((int)kind * bands)..(((int)kind + 1) * bands)];
            double[] sums = [.. own.Select(row => row.Skip(2).Zip(fullSky[pair], (weight, power) => weight * power).Sum())];
            double dipole = own[0][1] == 0 ? 0 : (expected[pair][0] - sums[0]) / own[0][1];
            Assert.All(own, row => Assert.Equal(0, row[0], 1e-5));
            Assert.InRange(dipole, 0, 2 * fullSky[pair][0]);
            for (int band = 0; band < bands; band++)
                Assert.Equal(expected[pair][band], sums[band] + (own[band][1] * dipole), 1e-5 * expected[0][0]);
        }
    }

    [Theory]
    [InlineData(8, false)]
    [InlineData(8, true)]
    [InlineData(128, true)]
    public void The_matrix_of_a_coupling_does_what_the_coupling_does_to_any_spectrum(int nside, bool isCross)
    {
        var grid = new Healpix(nside);
        var random = new Random(nside);
        using var team = new Team(2);
        int lmax = Math.Min(2 * nside, 70);
        var coupling = new MaskCoupling(grid, Mask(0.4), lmax + 5, team, isCross ? Mask(0.7) : null);
        double[] spectrum = [.. Enumerable.Range(0, lmax + 20).Select(l => random.NextDouble() / (l + 1))];
        double[][] rows = coupling.Windows([.. Enumerable.Range(0, lmax + 1).Select(l => (l, new[] { 1.0 }))], spectrum.Length - 1);
        foreach (var (direct, row) in coupling.Apply(spectrum, lmax).Zip(rows))
            Assert.Equal(direct, row.Zip(spectrum, (weight, power) => weight * power).Sum(), 1e-7);

        float[] Mask(double share) =>
            [.. Enumerable.Range(0, grid.Pixels).Select(pixel => pixel < share * grid.Pixels ? random.NextSingle() : 0)];
    }

    [Fact]
    public void Pairs_of_maps_share_one_window_and_each_map_has_its_own_redshifts()
    {
        CampaignSettings settings = Cone(lmax: 9, width: 4, TestMasks.Patch(files));
        StatisticLayout layout = (settings with { AngularPower = settings.AngularPower with { ZEdges = [0.1, 0.2, 0.3] } }).Layouts()[0];
        Assert.Equal([0.0, 0, 0], ArrayOf(layout, BandWindows.IndexName).Values);
        Assert.Equal(1, ArrayOf(layout, BandWindows.Name).Shape[0]);

        // A uniform density has n (r₂³ − r₁³)/3 objects a steradian, where r = c/H₀ ∫ dz/E.
        double[] edges = ArrayOf(layout, RedshiftDistributions.EdgesName).Values;
        foreach (var (bin, counts) in ArrayOf(layout, RedshiftDistributions.Name).Values.Chunk(edges.Length - 1).Index())
        {
            double low = 0.1 * (bin + 1), high = low + 0.1, volume = (Math.Pow(Distance(high), 3) - Math.Pow(Distance(low), 3)) / 3;
            Expect.Close(3e-5 * volume * Math.Pow(Math.PI / 180, 2), counts.Sum() * (edges[1] - edges[0]), 1e-3);
            Assert.All(counts.Zip(edges), cell => Assert.Equal(cell.Second > low - 1e-9 && cell.Second < high - 1e-9, cell.First > 1e-3));
        }

        static double Distance(double z) =>
            2997.92458 * MathNet.Numerics.Integrate.OnClosedInterval(at => 1 / Math.Sqrt((0.32 * Math.Pow(1 + at, 3)) + 0.68), 0, z);
    }

    [Fact]
    public void Windows_too_large_for_the_ledger_are_left_out()
    {
        var grid = new Healpix(4);
        using var team = new Team(1);
        var footprints =
            new Footprints(grid, [new SkyMask(grid, [.. Enumerable.Range(0, grid.Pixels).Select(pixel => pixel % 2f)])], 8, team);
        Assert.Empty(BandWindows.Of(new AngularBands(1, 2000, 1), footprints, new double[3051]));
    }

    private static NamedArray ArrayOf(StatisticLayout layout, string name) => layout.Arrays.Single(array => array.Name == name);

    private static CampaignSettings Cone(int lmax, int width, params string?[] masks) => Samples.Fields(16, 1730) with
    {
        LightCone = new() { ZMin = 0.1, ZMax = 0.3 },
        Tracers = [.. masks.Select(mask => new TracerSettings { Density = 3e-5, Mask = mask })],
        AngularPower = new() { Nside = 32, Lmax = lmax, BinWidth = width },
    };
}
