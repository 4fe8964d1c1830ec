using System.Text.Json.Nodes;
using CovFlow.Tests.Cli;
using static System.FormattableString;

namespace CovFlow.Tests.Campaigns;

public sealed class SurveyMeasurementTests : IDisposable
{
    private const string Header = "RA DEC Z WEIGHT WEIGHT_FKP NZ";

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData(null, 0.5)]
    [InlineData("survey_power.p_fkp=10000", 0.25)]
    public async Task Alpha_and_the_normalisation_and_the_noise_follow_the_weights(string? setting, double fkp)
    {
        string[] more = setting is null ? [] : ["--set", setting];
        ToolResult result = await Measure(Write("data", 200, weight: 2), Write("randoms", 800), ["--box", "500", "600", "450", .. more]);
        Assert.True(result.Code == 0, result.Error);
        Assert.Equal(setting is not null, result.Error.Contains("differ from those for p_fkp", StringComparison.Ordinal));
        Assert.Contains("no window matrix", result.Error, StringComparison.Ordinal);

        double alpha = 200 * 2 / 800.0, norm = alpha * 800 * 3e-4 * fkp * fkp;
        double noise = ((200 * 4) + (alpha * alpha * 800)) * fkp * fkp / norm;
        JsonNode model = RunFile.Read(files.PathOf("out"))!["model"]!;
        Expect.Close([alpha, norm, noise], [(double)model["alpha"]!, (double)model["normalisation"]!, (double)model["shot_noise"]!], 1e-9);
        string summary = await File.ReadAllTextAsync(files.PathOf("out/survey_power/summary.txt"));
        Assert.Contains("alpha = 0.5,", summary, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_missing_density_comes_from_the_randoms()
    {
        string data = Write("data", 4000, columns: 3), randoms = Write("randoms", 60_000, columns: 3);
        ToolResult result = await Measure(data, randoms, "--set", "survey_power.p_fkp=0");
        Assert.True(result.Code == 0, result.Error);
        Assert.Contains("padded", result.Error, StringComparison.Ordinal);

        // Redshifts are uniform, so n̄ = N/(Ω r² Δz dr/dz), and I is N times its mean.
        var distances = new Distances(new CosmologySettings().ToModel());
        double area = double.DegreesToRadians(30) * 0.5;
        double mean = Enumerable.Range(0, 100).Select(i => 0.2 + (0.001 * i))
            .Average(z => 40 / (area * (Math.Pow(distances.At(z + 0.001), 3) - Math.Pow(distances.At(z), 3)) / 3));
        Expect.Close(4000 * mean, (double)RunFile.Read(files.PathOf("out"))!["model"]!["normalisation"]!, 0.015);
    }

    [Fact]
    public async Task The_window_follows_a_files_own_FKP_weights()
    {
        // They are all 0.5, and the power does not depend on that factor.
        string data = Write("data", 4000, columns: 5), randoms = Write("randoms", 20_000, columns: 5);
        string matrix = files.PathOf("out/survey_power/window_matrix.npy");
        Assert.Equal(0, (await Measure(data, randoms)).Code);
        float[] weighted = Samples.ReadNpy(matrix);
        Assert.Equal(0, (await Measure(data, randoms, "--set", "survey_power.p_fkp=0")).Code);
        Assert.All(Samples.ReadNpy(matrix).Index(), entry => Assert.Equal(entry.Item, weighted[entry.Index], 1e-5));
    }

    [Fact]
    public async Task A_wrong_column_of_density_scales_the_window_as_it_does_the_power()
    {
        var (right, wrong) = (await PowerAndWindow(columns: 5), await PowerAndWindow(columns: 6));
        Assert.NotInRange(wrong.Power / right.Power, 0.8, 1.2);
        Expect.Close(wrong.Power / right.Power, wrong.Window / right.Window, 1e-4);

        async Task<(double Power, double Window)> PowerAndWindow(int columns)
        {
            string data = Write("data", 1500, columns: columns), randoms = Write("randoms", 10_000, columns: columns);
            Assert.Equal(0, (await Measure(data, randoms, "--set", "survey_power.p_fkp=0")).Code);
            string folder = files.PathOf("out/survey_power");
            return (Samples.ReadNpy($"{folder}/samples.npy")[0], Samples.ReadNpy($"{folder}/window_matrix.npy").Max());
        }
    }

    [Theory]
    [InlineData(20, 0, 1, "", "outside the footprint of the randoms")]
    [InlineData(0, 0.05, 1, "", "outside the redshifts of the randoms")]
    [InlineData(0, 0, Math.PI / 180, "", "radians")]
    [InlineData(0, 0, 1, "--box 300", "does not fit a box of 300")]
    [InlineData(0, 0, 1, "--box 800 --mesh 16", "Nyquist")]
    [InlineData(0, 0, 1, "--box 800,900", "one length, or three")]
    [InlineData(0, 0, 1, "--set light_cone.z_min=0.5", "none of its")]
    [InlineData(0, 0, 1, "--statistic multipoles", "survey_power alone")]
    [InlineData(0, 0, 1, "--tracer LRG", "--campaign")]
    public async Task Bad_input_is_named(double east, double further, double unit, string options, string complaint)
    {
        string data = Write("data", 1000, east: east, further: further, unit: unit);
        ToolResult result = await Measure(data, Write("randoms", 5000), options.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.Equal(2, result.Code);
        Assert.Contains(complaint, result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_catalogue_in_a_cuboid_has_the_modes_of_its_three_sides()
    {
        // Two objects half the box apart along y have P = V for even k_y, and none for odd. The modes are 2π/400, and 2π/200 along y.
        var request = new Measurement
        {
            File = files.Write("pair.txt", "10 20 30\n10 120 30\n"),
            BoxSides = [400, 200, 100],
            CataloguePower = new() { Mesh = 32 },
            Bins = new() { Edges = [0.01, 0.02, 0.033] },
            ShotNoise = false,
        };
        Expect.Close([8e6, 4e6], request.Run().Values[CataloguePower.Key].ToArray(), 1e-3);
    }

    private Task<ToolResult> Measure(string data, string randoms, params string[] more) =>
        ToolRunner.RunAsync(["measure", data, "--randoms", randoms, "--set", "bins.k_max=0.08", "--out", files.PathOf("out"), .. more]);

    private string Write(string name, int count, double weight = 1, double east = 0, double further = 0, double unit = 1, int columns = 6)
    {
        var random = new Random(count);
        IEnumerable<string> rows = Enumerable.Range(0, count).Select(_ =>
        {
            double ra = east + 10 + (30 * random.NextDouble()), dec = double.RadiansToDegrees(Math.Asin(0.5 * random.NextDouble()));
            return Invariant($"{unit * ra} {unit * dec} {further + 0.2 + (0.1 * random.NextDouble())} {weight} 0.5 3e-4");
        });
        rows = rows.Prepend(Header).Select(row => string.Join(' ', row.Split(' ')[..columns]));
        return files.Write($"{name}.txt", string.Join('\n', rows));
    }
}
