using System.Globalization;

namespace CovFlow.Tests;

/// <summary>Small campaigns and spectra for tests to start from.</summary>
internal static class Samples
{
    public static TheoryData<int> Widths => [128, 256, 512];

    public static string Table(string name = "class_linear_z1.dat") => TestFiles.Example(Path.Combine("data", name));

    public static CampaignSettings Fields(int size = 16, double box = 400, long realisations = 8) => new()
    {
        Realisations = realisations,
        Grid = new() { Size = size, Box = box },
        Spectrum = new() { File = Table(), Target = SpectrumTarget.Aliased, AliasOrder = 1 },
    };

    public static CampaignSettings WithObjects(
        this CampaignSettings settings, double density = 5e-4, Interpolation interpolation = Interpolation.Trilinear) =>
        settings with { Catalogue = new() { Density = density, Interpolation = interpolation } };

    public static Task<CampaignOutcome> RunAsync(this CampaignSettings settings, string? folder = null, int threads = 2) =>
        new Campaign(settings).RunAsync(new RunOptions { Folder = folder, Threads = threads });

    public static IReadOnlyList<StatisticLayout> Layouts(this CampaignSettings settings)
    {
        using var prepared = new PreparedCampaign(new Blueprint(settings), 2, default);
        return prepared.Layouts;
    }

    /// <summary>The columns of a whitespace table in the test data.</summary>
    public static double[][] Columns(string path)
    {
        static double Parse(string cell) => cell == "nan" ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture);
        static double[] Row(string line) => [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Parse)];
        double[][] rows = [.. File.ReadLines(path).Where(line => !line.StartsWith('#')).Select(Row)];
        return [.. Enumerable.Range(0, rows[0].Length).Select(column => rows.Select(row => row[column]).ToArray())];
    }

    public static float[] ReadNpy(string path)
    {
        using var file = NpyFile.Open(path);
        float[] values = new float[file.Length];
        file.Read(0, values);
        return values;
    }

    public static IEnumerable<(int X, int Y, int Z)> Cube(int size) =>
        from x in Enumerable.Range(0, size) from y in Enumerable.Range(0, size) from z in Enumerable.Range(0, size) select (x, y, z);
}
