namespace CovFlow.Tests.Inputs;

public sealed class MapAndFieldFileTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    /// <summary>The sums of pixel number times value are from astropy.</summary>
    [Theory]
    [InlineData("nons", 68997.52167719774, "no NSIDE")]
    [InlineData("noord", 68997.52167719774, "read as RING")]
    [InlineData("img", 68997.52167719774, null)]
    [InlineData("pixnoschm", 81284.1979217136, "list of pixels")]
    [InlineData("pixel-list", 3596810.4, "list of pixels")]
    public void Each_layout_puts_its_values_in_their_pixels(string name, double sum, string? note)
    {
        List<CampaignMessage> messages = [];
        Expect.Close(sum, HealpixFile.Read(Map(name), 1, messages).Maps[0].Select((value, pixel) => value * pixel).Sum(), 1e-9);
        if (note is null)
            Assert.Empty(messages);
        else
            Expect.Message(messages, note);
        Assert.NotEmpty(new Measurement { File = Map(name), AngularPower = new() { Lmax = 8 } }.Run().Values);
    }

    [Theory]
    [InlineData("moc", "multi-order")]
    [InlineData("fz", "funpack")]
    public void Other_formats_are_refused_by_name(string name, string cause) =>
        Expect.Refusal(() => new Measurement { File = Map(name) }.Run(), cause);

    [Theory]
    [InlineData("tnull", 0.5864)]
    [InlineData("baddata", 0.002787)]
    public void Marked_pixels_are_unseen(string name, double power) =>
        Expect.Close(power, PowerAt(10, new() { File = Map(name), AngularPower = new() { Lmax = 32 } }), 2e-4);

    [Fact]
    public void A_mask_is_picked_by_name_or_number()
    {
        foreach (string choice in (string[])["gal070", "4"])
            Assert.Equal(2112, HealpixFile.ReadMask(Map("planck_like"), [], choice).Completeness.Sum());
        Expect.Refusal(() => HealpixFile.ReadMask(Map("planck_like"), [], "GAL050"), "8: GAL099");
    }

    [Fact]
    public void Counts_outside_the_mask_are_left_out()
    {
        var request = new Measurement { File = Map("counts"), Counts = true, Mask = Map("counts-mask") };
        Assert.InRange(PowerAt(2, request with { AngularPower = new() { Lmax = 20 } }), -6e-4, 6e-4);
    }

    /// <summary>h5py and astropy wrote these, with each cell's place in C order as its value.</summary>
    [Theory]
    [InlineData("cube-chunked.h5")]
    [InlineData("cube-zyx.h5")]
    [InlineData("cube-zyx.fits.gz")]
    public void A_field_keeps_its_axes(string name)
    {
        using var team = new Team(2);
        using var file = FieldFile.Open(TestFiles.Data(Path.Combine("inputs", name)));
        using Grid<float> field = file.Load(team);
        Assert.Equal([8, 12, 16], field.Shape.ToArray());
        for (int row = 0; row < 8 * 12; row++)
            Assert.Equal(Enumerable.Range(16 * row, 16).Select(value => (float)value), field.Reals(row / 12, row % 12).ToArray());
    }

    [Theory]
    [InlineData(OutputFormat.Fits)]
    [InlineData(OutputFormat.Hdf5)]
    public async Task A_kept_field_is_measured_cloned_and_moved_as_its_npy_is(OutputFormat format)
    {
        CampaignSettings settings = Samples.Fields(realisations: 1);
        List<double[]> results = [];
        foreach (OutputFormat each in (OutputFormat[])[OutputFormat.Npy, format])
        {
            await (settings with { Output = new() { Fields = 1, Format = each } }).RunAsync(files.PathOf($"{each}"));
            string kept = Assert.Single(Directory.GetFiles(Path.Combine(files.PathOf($"{each}"), KeptFolders.Fields)));
            MeasurementOutcome measured = new Measurement { File = kept, Box = each == format ? null : 400 }.Run();
            CampaignOutcome cloned =
                await (settings with { Spectrum = new() { ClonedField = kept }, Solver = new() { AllowMismatch = true } }).RunAsync();
            var lagrangian = new LagrangianSettings { Scheme = LagrangianScheme.Zeldovich, Initial = kept };
            CampaignOutcome moved = await (settings with { Spectrum = new(), Lagrangian = lagrangian }).RunAsync();
            results.Add([.. measured.Values.Values.First().ToArray(), .. cloned.Estimates.Values.First().Mean,
                .. moved.Estimates.Values.First().Mean]);
        }

        Assert.Equal(results[0], results[1]);
    }

    private static string Map(string name) => TestFiles.Data(Path.Combine("inputs", $"{name}.fits.gz"));

    private static double PowerAt(int ell, Measurement request)
    {
        MeasurementOutcome outcome = request.Run();
        return outcome.Values["angular_power"].Span[outcome.Columns["angular_power"]["ell"].ToList().IndexOf(ell)];
    }
}
