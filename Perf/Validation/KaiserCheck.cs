using MathNet.Numerics.Statistics;

namespace CovFlow.Perf;

/// <summary>The multipoles of objects with linear velocities against Kaiser's, on large scales.</summary>
internal static class KaiserCheck
{
    /// <summary>Each multipole has this many shells, of which the first few are below k = 0.03.</summary>
    private const int Shells = 15, LinearShells = 5;

    public static async Task RunAsync()
    {
        Console.WriteLine("| Bias | ℓ | Mean/Kaiser − 1 | Mean/expected − 1 |\n|---|---|---|---|");
        foreach (double bias in (double[])[1, 2])
        {
            Samples multipoles = (await Samples.OfAsync($"kaiser-{bias}", Settings(bias)))[Multipoles.Key];
            PrintRow(multipoles, bias, ell: 0);
            PrintRow(multipoles, bias, ell: 2);
        }
    }

    private static void PrintRow(Samples multipoles, double bias, int ell)
    {
        int first = Shells * ell / 2;
        Range bins = first..(first + LinearShells);
        double[] modes = multipoles.Column("modes")[bins], sums = [.. multipoles.Rows.Select(Total)];
        double mean = sums.Average(), error = sums.StandardDeviation() / Math.Sqrt(sums.Length) / mean;
        double overKaiser = (mean / Total(multipoles.Layout.Prediction("kaiser"))) - 1;
        double overExpected = (mean / Total(multipoles.Expected)) - 1;
        Console.WriteLine($"| {bias} | {ell} | {overKaiser:+0.0%;−0.0%;0.0%} | {overExpected:+0.0%;−0.0%;0.0%} ± {error:0.0%} |");

        double Total(double[] row) => row[bins].Zip(modes, (value, count) => value * count).Sum();
    }

    private static CampaignSettings Settings(double bias) => new()
    {
        Realisations = 1000,
        Statistics = [Multipoles.Key],
        Grid = new() { Size = 128, Box = 1200 },
        Spectrum = new() { File = Repository.Table("class_linear_z1.dat"), Bias = bias },
        Catalogue = new() { Density = 5e-4 },
        Velocities = new(),
        CataloguePower = new() { Mesh = 32 },
    };
}
