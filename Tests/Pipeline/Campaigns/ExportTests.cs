using CovFlow.Sinks;
using PureHDF;

namespace CovFlow.Tests.Campaigns;

public sealed class ExportTests : IDisposable
{
    private readonly TestFiles files = new();

    private Export Released =>
        new() { Folder = TestFiles.Data("format-1/finished"), Format = ExportFormat.Text, File = files.PathOf("out.txt") };

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task Text_has_the_cut_multipoles_side_by_side_and_their_covariance_in_that_order()
    {
        CampaignSettings settings = Samples.Fields(realisations: 12).WithObjects() with
        {
            Name = "x\n1 2 3",
            Statistics = [Multipoles.Key],
            Modes = new() { Paired = true },
        };
        StatisticEstimate all = (await settings.RunAsync(files.PathOf("run"))).Estimates[Multipoles.Key];
        ExportOutcome outcome = (Released with { Folder = files.PathOf("run"), KMin = 0.03, KMax = 0.07, Multipoles = [4, 0] }).Write();

        int[] rows = [1, 2, 3, 15, 16, 17];
        double[][] table = Samples.Columns(outcome.Files[0]), covariance = Samples.Columns(files.PathOf("out.covariance.txt"));
        Assert.Equal(rows[..3].Select(row => all.Columns["k"][row]), table[0]);
        Assert.Equal(rows.Select(row => all.Mean[row]), table[1..].SelectMany(column => column));
        foreach (var (row, values) in rows.Zip(covariance))
            Expect.Close([.. rows.Select(other => all.Covariance()[row, other])], values, 1e-10);
        string[] lines = File.ReadAllLines(outcome.Files[0]);
        Assert.All(
            ["# campaign: x 1 2 3", "# realisations: 12", "# independent_draws: 6", "# k P0 P4"], line => Assert.Contains(line, lines));
        Expect.Message(outcome.Messages, "6 bins need 9 independent draws");
    }

    [Fact]
    public void A_released_folder_goes_to_lsstypes_with_the_edges_of_its_shells()
    {
        string path =
            (Released with { Format = ExportFormat.Lsstypes, Statistic = CataloguePower.Key, KMin = 0.03 }).Write().Files.Single();
        double[][] summary = Samples.Columns(Path.Combine(Released.Folder, "catalogue_power/summary.txt"));
        using var file = H5File.OpenRead(path);
        Expect.Close(summary[2][1..], file.Dataset("observable/0/value").Read<double[]>(), 1e-12);
        Expect.Close([1.5 * Math.Tau / 400, 2.5 * Math.Tau / 400], file.Dataset("observable/0/k_edges").Read<double[]>()[..2], 1e-12);
        Expect.Close(12 * summary[3][1] * summary[3][1], file.Dataset("value").Read<double[]>()[0], 1e-12);
        Assert.Equal(12, file.Attribute("nobs").Read<long>());
    }

    [Fact]
    public void A_cut_of_the_join_acts_on_each_statistic()
    {
        (Released with { Statistic = "joint", KMax = 0.04 }).Write();
        double[][] table = Samples.Columns(Released.File);
        Assert.Equal([(0.0, 0.0), (0, 1), (1, 0), (1, 1)], table[0].Zip(table[1]));
    }

    [Fact]
    public void What_cannot_be_exported_is_refused_with_what_can()
    {
        Export power = Released with { Statistic = FieldPower.Key };
        Refused(power with { Format = ExportFormat.Sacc }, "sacc format cannot hold field_power", "lsstypes or text");
        Refused(Released, "field_power, catalogue_power, joint", "--statistic");
        Refused(power with { Statistic = "bispectrum" }, "no statistic \"bispectrum\"", "field_power");
        Refused(power with { EllMax = 30 }, "cut in ell does not apply");
        Refused(power with { Multipoles = [2] }, "cut in multipole does not apply");
        Refused(power with { Multipoles = [1] }, "0, 2 and 4");
        Refused(power with { KMax = 1e-3 }, "leave no bin", "k runs from 0.02");
        Refused(power with { KMax = double.NaN }, "ends that rise");
        Refused(power with { Folder = files.Folder }, "no ledger.bin");
        Refused(power with { File = files.Folder }, "not the name of a file");
        Refused(power with { File = files.PathOf("ledger.bin") }, "would overwrite");
        Assert.Empty(Directory.GetFileSystemEntries(files.Folder));

        static void Refused(Export request, params string[] words) => Expect.Refusal(() => request.Write(), words);
    }

    [Fact]
    public async Task A_cone_needs_no_input_files_and_one_stored_without_windows_extends_and_says_what_it_lacks()
    {
        CampaignSettings settings = Samples.Fields(16, 1730, realisations: 10).WithObjects(3e-5) with
        {
            LightCone = new() { ZMin = 0.1, ZMax = 0.3, Mask = TestMasks.Patch(files) },
            AngularPower = new() { Nside = 16, Lmax = 9, BinWidth = 4, ZEdges = [0.1, 0.2, 0.3] },
        };
        await settings.RunAsync(files.PathOf("new"));
        LedgerHeader header = Ledger.ReadHeader(files.PathOf("new"))!;
        StatisticLayout bare = header.Statistics[0] with { Arrays = [header.Statistics[0].Arrays[0]] };
        Ledger.Create(files.PathOf("old"), header with { Statistics = [bare] }).Dispose();
        await settings.RunAsync(files.PathOf("old"));
        File.Delete(settings.LightCone.Mask);

        Export sacc = Released with { Folder = files.PathOf("new"), Format = ExportFormat.Sacc };
        Assert.Empty(sacc.Write().Messages);
        Assert.Equal(["NZ", "NZ", "Bandpower", "full", "", "metadata"], Cards(sacc.File, "SACCCLSS"));
        Assert.Contains(
            "mask mixes", (sacc with { Format = ExportFormat.Twopoint }).Write().Messages.Single().Text, StringComparison.Ordinal);
        Assert.Equal(["COVMAT", "galaxy_cl", "nz_lens", "BAND_WINDOWS"], Cards(sacc.File, "EXTNAME"));

        Assert.Collection(
            (sacc with { Folder = files.PathOf("old") }).Write().Messages,
            message => Assert.Contains("no n(z)", message.Text, StringComparison.Ordinal),
            message => Assert.Contains("no band-power windows", message.Text, StringComparison.Ordinal));
        Assert.Equal(["Misc", "full", "", "metadata"], Cards(sacc.File, "SACCCLSS"));

        CampaignFolder.Merge([files.PathOf("new"), files.PathOf("old")], files.PathOf("both"));
        Assert.Empty((sacc with { Folder = files.PathOf("both") }).Write().Messages);
    }

    [Fact]
    public void A_measurement_is_exported_with_no_covariance()
    {
        var random = new Random(1);
        NpyWriter.Write(files.PathOf("field.npy"), [.. Enumerable.Range(0, 4096).Select(_ => random.NextDouble() - 0.5)], 16, 16, 16);
        MeasurementOutcome measured =
            new Measurement { File = files.PathOf("field.npy"), Box = 400 }.Run(new() { Folder = files.PathOf("m") });
        ExportOutcome outcome = (Released with { Folder = files.PathOf("m") }).Write();
        Assert.Equal(measured.Values[FieldPower.Key].ToArray(), Samples.Columns(outcome.Files.Single())[1]);
        Assert.Contains("No covariance", outcome.Messages.Single().Text, StringComparison.Ordinal);

        File.AppendAllText(files.PathOf("m/field_power/summary.txt"), "1 two\n");
        Expect.Refusal(() => (Released with { Folder = files.PathOf("m") }).Write(), "summary.txt", "not as CovFlow wrote it");
    }

    private static string[] Cards(string path, string key)
    {
        using FileStream stream = File.OpenRead(path);
        return [.. FitsUnit.All(stream, path).Skip(1).Select(unit => unit.Cards.GetValueOrDefault(key, ""))];
    }
}
