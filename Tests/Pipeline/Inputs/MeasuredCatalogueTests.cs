namespace CovFlow.Tests.Inputs;

public sealed class MeasuredCatalogueTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void AHF_positions_are_read_in_either_of_its_units()
    {
        string[] lines = File.ReadAllLines(Case("ahf-header.txt").File);
        string[][] rows = [.. lines.Skip(1).Select(line => line.Split('\t'))];
        string plain = files.Write("plain.txt", string.Join('\n', rows.Select(row => string.Join(' ', row[3..6]))));
        string small = files.Write("kpc.txt", lines[0] + string.Concat(rows.Select(row => $"\n1 -1 1 {row[3]}e3 {row[4]}e3 {row[5]}e3 9")));
        double[] expected = ValuesOf(Request(plain).Run());
        Assert.Equal(expected, ValuesOf(Case("ahf-header.txt").Run()));
        MeasurementOutcome converted = Request(small).Run();
        Assert.Equal(expected, ValuesOf(converted));
        Expect.Message(converted.Messages, "taken as kpc/h");
    }

    [Fact]
    public void A_FITS_table_is_a_catalogue() => Assert.Equal(200, Case("plain.fits").Run().Objects);

    [Fact]
    public void A_sphere_is_not_a_filled_box()
    {
        Expect.Warning(Case("sphere.txt").Run().Messages, "box is empty");
        Assert.DoesNotContain(Case("weight-dropped.txt").Run().Messages, message => message.IsWarning);
    }

    [Fact]
    public void The_only_weight_is_used() => Assert.Equal(2.13e6, ValuesOf(Case("weight-dropped.txt").Run())[0], 0.005e6);

    [Fact]
    public void Velocities_take_their_epoch_from_the_user_or_the_header()
    {
        Measurement request = Case("velocities-dropped.txt") with { Statistics = ["multipoles"] };
        Assert.Contains("--redshift", Assert.Throws<InputException>(() => request.Run()).Message);
        double[] today = ValuesOf((request with { Redshift = 0 }).Run());
        Assert.Equal(2.3e6, today[today.Length / 3], 0.05e6);

        string rockstar =
            files.Write("out.list", "#a = 0.500000\n#Om = 0.270000; Ol = 0.730000; h = 0.700000\n" + File.ReadAllText(request.File));
        Assert.Equal(
            ValuesOf((request with { Redshift = 1, Cosmology = new() { OmegaM = 0.27 } }).Run()),
            ValuesOf((request with { File = rockstar }).Run()));
    }

    /// <summary>Copies of every object leave the modes as they are, and make the file long enough to be sorted in batches.</summary>
    [Fact]
    public void A_long_file_gives_the_spectrum_of_its_objects()
    {
        var random = new Random(1);
        double[] once = [.. Enumerable.Range(0, 4 * 3000).Select(_ => 500 * random.NextDouble())];
        double[] Power(int copies)
        {
            string path = NpyBytes.Of($"({3000 * copies}, 4)", [.. Enumerable.Repeat(once, copies).SelectMany(rows => rows)]).SaveIn(files);
            return ValuesOf((Request(path) with { ShotNoise = false }).Run());
        }

        Assert.Equal(Power(1), Power(200), (a, b) => Math.Abs((a / b) - 1) < 1e-4);
    }

    private static Measurement Request(string path) => new() { File = path, Box = 500, CataloguePower = new() { Mesh = 32 } };

    private static Measurement Case(string name) => Request(TestFiles.Data($"catalogues/{name}"));

    private static double[] ValuesOf(MeasurementOutcome outcome) => outcome.Values.Single().Value.ToArray();
}
