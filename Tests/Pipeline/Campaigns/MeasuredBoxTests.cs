using CovFlow.Sinks;
using PureHDF;

namespace CovFlow.Tests.Campaigns;

/// <summary>The box and the mesh of a measurement, as comparisons and exports find them.</summary>
public sealed class MeasuredBoxTests : IDisposable
{
    private readonly TestFiles files = new();

    private Measurement Cuboid => new() { File = WriteField(), BoxSides = [100, 200, 100] };

    public void Dispose() => files.Dispose();

    [Fact]
    public void Fields_are_compared_whichever_side_is_the_longest()
    {
        MeasurementOutcome outcome = (Cuboid with { With = WriteField() }).Run(new() { Threads = 1 });
        Assert.All(outcome.Columns[Comparison.Key]["correlation"], correlation => Expect.Close(1, correlation, 1e-6));
    }

    [Fact]
    public void A_cuboids_measurement_is_exported_with_the_edges_of_its_shells()
    {
        Cuboid.Run(new() { Folder = files.PathOf("measured"), Threads = 1 });
        new Export { Folder = files.PathOf("measured"), Format = ExportFormat.Lsstypes, File = files.PathOf("out.h5") }.Write();
        using var file = H5File.OpenRead(files.PathOf("out.h5"));
        Expect.Close([0.5 * Math.Tau / 200, 1.5 * Math.Tau / 200], file.Dataset("0/k_edges").Read<double[]>()[..2], 1e-12);
    }

    [Fact]
    public void A_cell_is_refused_beside_a_mesh()
    {
        var survey = new Measurement { File = "a", Randoms = "b", Grid = new() { Cell = 50 }, CataloguePower = new() { Mesh = 16 } };
        Expect.Refusal(() => survey.Run(), "take the place of --box and --mesh");
    }

    [Fact]
    public void What_an_earlier_measurement_left_in_a_folder_is_not_taken_for_the_new_ones()
    {
        string folder = files.PathOf("measured"), window = Path.Combine(folder, FieldPower.Key, "window_matrix.npy");
        foreach (string statistic in (string[])[FieldPower.Key, Multipoles.Key, SurveyPower.Key])
            File.WriteAllText(Path.Combine(Directory.CreateDirectory(Path.Combine(folder, statistic)).FullName, "summary.txt"), "");
        File.WriteAllText(window, "");

        Cuboid.Run(new() { Folder = folder, Threads = 1 });
        Assert.False(File.Exists(window));
        Expect.Refusal(() => MultipoleFile.Locate(folder), "both multipoles and survey_power");
    }

    private string WriteField()
    {
        var random = new Random(1);
        double[] values = [.. Enumerable.Range(0, 8 * 16 * 8).Select(_ => random.NextDouble() - 0.5)];
        NpyWriter.Write(files.PathOf("field.npy"), values, 8, 16, 8);
        return files.PathOf("field.npy");
    }
}
