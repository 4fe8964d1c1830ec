using System.Globalization;
using System.Runtime.InteropServices;
using CovFlow.Sinks;
using static CovFlow.Tests.Sinks.SampleLedger;

namespace CovFlow.Tests.Sinks;

public sealed class ResultWriterTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void Each_array_is_written_under_its_name()
    {
        var results = WriteResults("out", Indices(20));
        var power = results.Estimates[0];
        Assert.Equal(20, results.Count);
        Assert.True(power.TryGetPrecision(out double[,]? precision, out _));
        Assert.Equal(Indices(20).SelectMany(index => Result(index).Values["power"].ToArray()), ReadArray("samples"));
        Assert.Equal(power.Covariance().Cast<double>(), ReadArray("covariance"));
        Assert.Equal(power.Correlation().Cast<double>(), ReadArray("correlation"));
        Assert.Equal(power.CovarianceError().Cast<double>(), ReadArray("covariance_error"));
        Assert.Equal(precision.Cast<double>(), ReadArray("precision"));
        Assert.Equal([1, 2, 3, 4, 5, 6], ReadArray("window"));
        Assert.Equal(
            [
                "constant has no precision matrix: bin 0 (counting from 0) is constant.",
                "joint has no precision matrix: bin 3 (counting from 0) is constant.",
            ],
            results.Messages);
    }

    [Fact]
    public void The_summary_names_its_columns_and_loses_no_digits()
    {
        var power = WriteResults("out", Indices(20)).Estimates[0];
        string[] lines = File.ReadAllText(files.PathOf("out/power/summary.txt")).ReplaceLineEndings("\n").TrimEnd().Split('\n');
        Assert.All(lines[..^3], line => Assert.StartsWith("#", line));
        Assert.Equal("# k modes mean error expected", lines[^4]);

        string[][] rows = [.. lines[^3..].Select(line => line.Split(' '))];
        double[] Numbers(int column) => [.. rows.Select(row => double.Parse(row[column], CultureInfo.InvariantCulture))];
        Assert.Equal(Power.Coordinates[0].Values, Numbers(0));
        Assert.Equal(["18", "62", "4000000000000000"], rows.Select(row => row[1]));
        Assert.Equal(power.Mean, Numbers(2));
        Assert.Equal(power.Error, Numbers(3));
        Assert.Equal(["1e+300", "nan", "-2.5"], rows.Select(row => row[4]));
    }

    [Fact]
    public void The_bytes_do_not_depend_on_the_order_of_the_records()
    {
        WriteResults("out", Indices(40));
        WriteResults("shards", Indices(40).OrderByDescending(index => index % 3));
        string[] paths = Directory.GetFiles(files.PathOf("out/power"));
        Assert.Equal(9, paths.Length);
        Assert.All(paths, path =>
            Assert.Equal(File.ReadAllBytes(path), File.ReadAllBytes(files.PathOf($"shards/power/{Path.GetFileName(path)}"))));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(5)]
    public void Too_few_realisations_remove_a_stale_precision_matrix(int count)
    {
        WriteResults("out", Indices(20));
        var results = WriteResults("out", Indices(count));
        Assert.False(File.Exists(files.PathOf("out/power/precision.npy")));
        Assert.Contains("at least 6 realisations", results.Messages[0]);
        Assert.Equal(3 * count, ReadArray("samples").Length);
    }

    private WrittenResults WriteResults(string name, IEnumerable<long> indices)
    {
        using var source = new TestFiles();
        Write(source.Folder, indices);
        using var ledger = Ledger.OpenForReading(source.Folder);
        return ResultWriter.Write(files.PathOf(name), ledger);
    }

    private double[] ReadArray(string name) =>
        MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(files.PathOf($"out/power/{name}.npy")).AsSpan(128)).ToArray();
}
