namespace CovFlow.Perf;

/// <summary>One statistic of a finished campaign.</summary>
internal sealed record Samples(StatisticLayout Layout, StatisticEstimate Estimate, double[][] Rows)
{
    public double[] X => Layout.Coordinates[0].Values;

    public double[] Expected => Layout.Prediction("expected");

    /// <summary>(mean − expected)/error in the bin where it is furthest from 0.</summary>
    public double WorstPull => Enumerable.Range(0, Layout.Bins).Max(i => Math.Abs(Estimate.Mean[i] - Expected[i]) / Estimate.Error[i]);

    public double[] Column(string name) => Layout.Coordinates.Single(column => column.Name == name).Values;

    public static string FolderOf(string name) => Repository.PathOf("results", "validation", name);

    public static TabulatedSpectrum ReadSpectrum(string path)
    {
        SpectrumTable table = SpectrumFile.Read(new SpectrumRequest { File = path }, h: 1);
        return new TabulatedSpectrum(table.K, table.Power);
    }

    /// <summary>Runs or resumes a campaign in results/validation, and reads back each statistic.</summary>
    public static async Task<Dictionary<string, Samples>> OfAsync(string name, CampaignSettings settings)
    {
        string folder = FolderOf(name);
        CampaignOutcome outcome = await new Campaign(settings).RunAsync(new RunOptions { Folder = folder });
        foreach (CampaignMessage message in outcome.Messages)
            Console.Error.WriteLine($"{name}: {message.Text}");
        using var ledger = Ledger.OpenForReading(folder);
        return ledger.Header.Statistics.ToDictionary(
            layout => layout.Name,
            layout => new Samples(
                layout, outcome.Estimates[layout.Name], [.. ledger.ReadInOrder().Select(result => result.Values[layout.Name].ToArray())]));
    }

    /// <summary>The mean of sample/expected − 1 over some bins, in per cent, with an error that allows for their correlation.</summary>
    public (double Percent, double Error) Offset(Range bins)
    {
        double[] offsets =
            [.. Rows.Select(row => 100 * (row[bins].Zip(Expected[bins], (value, expected) => value / expected).Average() - 1))];
        return (offsets.Average(), MathNet.Numerics.Statistics.Statistics.StandardDeviation(offsets) / Math.Sqrt(offsets.Length));
    }

    /// <summary>Adds mean/expected − 1, in per cent, with its error band.</summary>
    public Chart AddResiduals(Chart chart, string? label, int colour)
    {
        double[] percent = [.. Estimate.Mean.Zip(Expected, (mean, expected) => 100 * ((mean / expected) - 1))];
        return chart.Band(null, X, percent, [.. Estimate.Error.Zip(Expected, (error, expected) => 100 * error / expected)], colour)
            .Line(label, X, percent, colour);
    }
}
