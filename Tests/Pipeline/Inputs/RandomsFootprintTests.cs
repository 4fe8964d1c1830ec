using CovFlow.Sinks;

namespace CovFlow.Tests.Inputs;

/// <summary>
/// The survey spans 120° &lt; RA &lt; 200° and 0 &lt; sin DEC &lt; 0.7, less a hole. East of RA = 160° it is 70% complete.
/// </summary>
public sealed class RandomsFootprintTests : IDisposable
{
    private const double ZMin = 0.4, ZMax = 0.7, Peak = 4e-4;

    private static readonly Cosmology Cosmology = new CosmologySettings().ToModel();
    private static readonly Distances Distances = new(Cosmology);

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData(60_000, false)]
    [InlineData(600_000, false)]
    [InlineData(600_000, true)]
    public void The_mask_and_the_density_are_recovered(int count, bool isWeighted)
    {
        var footprint = RandomsFootprint.Of(WriteRandoms(count, isWeighted, "NZ"), ZMin, ZMax, Cosmology);
        SkyMask mask = footprint.Mask;
        double area = double.DegreesToRadians((40 * 0.7) - (10 * 0.1) + (0.7 * 40 * 0.7));
        Assert.Equal(1, 4 * Math.PI * mask.Mean / area, count < 100_000 ? 0.02 : 0.01);
        Assert.Equal(1, CompletenessAt(mask, 145, 0.5));
        Assert.Equal(0.7, CompletenessAt(mask, 180, 0.3), 0.03);
        Assert.Equal(0, CompletenessAt(mask, 135, 0.25));
        Assert.Equal(0, CompletenessAt(mask, 210, 0.3));

        // About a twentieth of the randoms lie under the kernel, and the tolerance is four times their noise.
        foreach (double z in (double[])[0.45, 0.5, 0.55, 0.6])
            Assert.Equal(1, footprint.Selection.Density(z) / TrueDensity(z), 4 / Math.Sqrt(count / 20.0));
    }

    [Fact]
    public void A_file_is_read_again_only_if_it_changes()
    {
        string path = WriteRandoms(5000, false, "NZ");
        var first = RandomsFootprint.Of(path, ZMin, ZMax, Cosmology);
        Assert.Same(first, RandomsFootprint.Of(path, ZMin, ZMax, Cosmology));
        Assert.NotSame(first, RandomsFootprint.Of(WriteRandoms(6000, false, "NZ"), ZMin, ZMax, Cosmology));
        Assert.Contains("0 of its 6000", Assert.Throws<InputException>(() => RandomsFootprint.Of(path, 1, 2, Cosmology)).Message);
    }

    [Fact]
    public void Randoms_without_densities_need_one()
    {
        var cone = new LightConeSettings { ZMin = ZMin, ZMax = ZMax, Randoms = WriteRandoms(20_000, false, "OTHER") };
        var settings = new CampaignSettings { Grid = new() { Size = 16, Box = 4000 }, LightCone = cone };
        Expect.Refusal(() => SurveyInput.Read(settings, cone, []), "only the shape");
        Survey survey = SurveyInput.Read(settings with { Catalogue = new() { Density = 1e-4 } }, cone, []);
        double volume = 4 * Math.PI / 3 * (Math.Pow(survey.Far, 3) - Math.Pow(survey.Near, 3)) * survey.Mask!.Mean;
        Assert.Equal(1e-4, survey.Objects / volume, 1e-8);
        Assert.True(survey.Selection.Density(0.5) > 3 * survey.Selection.Density(0.68));
    }

    private static double TrueDensity(double z) => Peak * Math.Exp(-Math.Pow((z - 0.5) / 0.1, 2) / 2);

    private static double CompletenessAt(SkyMask mask, double ra, double sine)
    {
        var (y, x) = double.SinCosPi(ra / 180);
        return mask.Completeness[mask.Grid.PixelOf(x, y, sine / Math.Sqrt(1 - (sine * sine)))];
    }

    /// <param name="isWeighted">Whether weights make the completeness and n(z), or else randoms are thrown away.</param>
    private string WriteRandoms(int count, bool isWeighted, string densityColumn)
    {
        var random = new Random(count);
        string path = files.PathOf("randoms.fits");
        using var table =
            new FitsTable(path, ((string[])["RA", "DEC", "Z", "WEIGHT", densityColumn]).Select(name => new TableColumn(name, "")), []);
        double near = Math.Pow(Distances.At(ZMin - 0.02), 3), far = Math.Pow(Distances.At(ZMax + 0.02), 3);
        for (int written = 0; written < count;)
        {
            double ra = 120 + (80 * random.NextDouble()), sine = 0.7 * random.NextDouble();
            double z = Distances.RedshiftAt(Math.Cbrt(double.Lerp(near, far, random.NextDouble())));
            double chance = (ra > 160 ? 0.7 : 1) * TrueDensity(z) / Peak;
            if ((ra is > 130 and < 140 && sine is > 0.2 and < 0.3) || (!isWeighted && random.NextDouble() > chance))
                continue;
            table.Append([ra, double.RadiansToDegrees(Math.Asin(sine)), z, isWeighted ? chance : 1, TrueDensity(z)]);
            written++;
        }

        table.Complete();
        return path;
    }
}
