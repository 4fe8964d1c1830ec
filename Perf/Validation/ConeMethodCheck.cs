namespace CovFlow.Perf;

/// <summary>A cone's three methods on the same seeds, and the table target against a prediction with no grid in it.</summary>
internal static class ConeMethodCheck
{
    /// <summary>ℓ = 10 to 81, which is half of ℓ_N.</summary>
    private static readonly Range ResolvedBands = 1..10;

    public static async Task RunAsync()
    {
        CampaignSettings cell = PaperCampaigns.Cone(128, density: 1e-3).ToTable() with
        {
            Realisations = 1000,
            AngularPower = new() { Nside = 256, Lmax = 161, BinWidth = 8 },
        };
        Samples reference = (await Samples.OfAsync("cone-cell", cell))[AngularPower.Key];
        double[] mean = [.. reference.Estimate.Mean];
        foreach (ConeMethod method in (ConeMethod[])[ConeMethod.Shell, ConeMethod.CellGaussian])
        {
            string name = Choices.NameOf(method);
            CampaignSettings settings = cell with { LightCone = cell.LightCone! with { Method = method } };
            Samples other = (await Samples.OfAsync($"cone-{name}", settings))[AngularPower.Key];
            Console.WriteLine($"{name} against cell, in bands of 8 up to ℓ_N: within {Worst(other.Estimate.Mean, mean):0.00%}; "
                + $"{other.WorstPull:F1} errors from its own expected at worst.");
        }

        double[] table = reference.Layout.Prediction("table")[ResolvedBands];
        Console.WriteLine("cell against the plain prediction for 10 ≤ ℓ ≤ ℓ_N/2: "
            + $"expected within {Worst(reference.Expected[ResolvedBands], table):0.00%}, "
            + $"and the mean within {Worst(mean[ResolvedBands], table):0.00%}.");
    }

    private static double Worst(IReadOnlyList<double> values, IReadOnlyList<double> wanted) =>
        values.Zip(wanted, (a, b) => Math.Abs((a / b) - 1)).Max();
}
