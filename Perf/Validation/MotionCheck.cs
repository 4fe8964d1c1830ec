namespace CovFlow.Perf;

/// <summary>Lagrangian schemes against full gravity (Tosone et al. 2020, Figs. 12 to 14), and linear velocities against Kaiser.</summary>
internal static class MotionCheck
{
    private static readonly Box Box = new(64, 128);

    public static async Task CompareSchemesAsync()
    {
        Chart densities = new("Distribution of ψ", new("ψ = ∇·Ψ"), new("probability density", IsLogarithmic: true, Minimum: 1e-3));
        Chart spectra = new("Spectrum of ψ against the N-body run's", new("k [h/Mpc]", IsLogarithmic: true),
            new("P_ψ / P_ψ,N-body", Minimum: 0, Maximum: 2.5), OxyPlot.Legends.LegendPosition.TopLeft);
        Chart correlations = new("Correlation with the N-body density", new("k [h/Mpc]", IsLogarithmic: true), new("r(k)"),
            OxyPlot.Legends.LegendPosition.BottomLeft);
        Chart transfers = new("Density spectrum against the N-body run's", new("k [h/Mpc]", IsLogarithmic: true),
            new("P / P_N-body", Minimum: 0, Maximum: 1.2), OxyPlot.Legends.LegendPosition.BottomLeft);
        var truth = Divergence(NBody("displacement_z0.npy"));
        string work = Directory.CreateTempSubdirectory("covflow-").FullName, particles = Path.Combine(work, "particles.npy"),
            shifts = Path.Combine(work, "shifts.npy");
        double[] lattice = [.. Enumerable.Range(0, 3 * 64 * 64 * 64).Select(i => Box.Spacing * ((i / 3) >> (6 * (2 - (i % 3))) & 63))],
            moved = Read(NBody("displacement_z0.npy"));
        NpyWriter.Write(particles, [.. lattice.Select((node, i) => node + moved[(i % 3 * 64 * 64 * 64) + (i / 3)])], 64 * 64 * 64, 3);

        Console.WriteLine(
            "| Scheme | r at k = 0.2 | 0.50 | 0.79 | P/P_N-body at 0.50 | Kolmogorov distance of ψ |\n|---|---|---|---|---|---|");
        foreach (var (colour, scheme) in Enum.GetValues<LagrangianScheme>().Index())
        {
            string name = Choices.NameOf(scheme), kept = Path.Combine(work, name, "catalogues", "000000.npy");
            await new Campaign(Settings(scheme)).RunAsync(new RunOptions { Folder = Path.Combine(work, name) });
            var columns =
                new Measurement
                {
                    File = kept,
                    With = particles,
                    Box = Box.Sides.X,
                    ShotNoise = false,
                    CataloguePower = new() { Mesh = 64, Assignment = Assignment.Cic, Interlace = false },
                }.Run().Columns[Comparison.Key];
            NpyWriter.Write(
                shifts, [.. Read(kept).Zip(lattice, (position, node) => Math.IEEERemainder(position - node, Box.Sides.X))], 64 * 64 * 64, 3);
            var psi = Divergence(shifts);

            IReadOnlyList<double> k = columns["k"], r = columns["correlation"];
            double[] ratio = [.. columns["power_a"].Zip(columns["power_b"], (a, b) => a / b)];
            double distance = truth.Sorted.Select((value, rank) => Math.Abs(Math.Abs(Array.BinarySearch(psi.Sorted, value)) - rank))
                .Max() / Box.Cells;
            Console.WriteLine($"| `{name}` | {r[3]:F3} | {r[9]:F3} | {r[15]:F3} | {ratio[9]:F2} | {distance:F3} |");
            densities.Line(name, Centres, Histogram(psi.Sorted), colour);
            spectra.Line(name, k, [.. psi.Power.Zip(truth.Power, (a, b) => a / b)], colour);
            correlations.Line(name, k, r, colour);
            transfers.Line(name, k, ratio, colour);
        }

        Directory.Delete(work, recursive: true);
        Validation.Save("schemes-distribution", densities.Points("N-body", Centres, Histogram(truth.Sorted), 6).ToSvg());
        Validation.Save("schemes-divergence", spectra.ToSvg());
        Validation.Save("schemes-correlation", correlations.ToSvg());
        Validation.Save("schemes-transfer", transfers.ToSvg());
    }

    public static async Task CheckKaiserAsync()
    {
        Console.WriteLine("| Bias | ℓ | Mean/Kaiser − 1 | Mean/expected − 1 |\n|---|---|---|---|");
        foreach (double bias in (double[])[1, 2])
        {
            Samples multipoles = (await Samples.OfAsync($"kaiser-{bias}", new CampaignSettings
            {
                Realisations = 1000,
                Statistics = [Multipoles.Key],
                Grid = new() { Size = 128, Box = 1200 },
                Spectrum = new() { File = Repository.Table("class_linear_z1.dat"), Bias = bias },
                Catalogue = new() { Density = 5e-4 },
                Velocities = new(),
                CataloguePower = new() { Mesh = 32 },
            }))[Multipoles.Key];
            foreach (int ell in (int[])[0, 2])
            {
                // The five shells below k = 0.03, each weighted by its modes.
                Range bins = (15 * ell / 2)..((15 * ell / 2) + 5);
                double[] modes = multipoles.Layout.Coordinates[1].Values[bins], sums = [.. multipoles.Rows.Select(Total)];
                double mean = sums.Average(),
                    error = 100 * MathNet.Numerics.Statistics.Statistics.StandardDeviation(sums) / Math.Sqrt(sums.Length) / mean;
                Console.WriteLine(
                    $"| {bias} | {ell} | {100 * ((mean / Total(multipoles.Layout.Prediction("kaiser"))) - 1):+0.0;−0.0;0.0}% | {100 * ((mean / Total(multipoles.Expected)) - 1):+0.0;−0.0;0.0}% ± {error:F1}% |");

                double Total(double[] row) => row[bins].Zip(modes, (value, count) => value * count).Sum();
            }
        }
    }

    private static double[] Centres => [.. Enumerable.Range(0, 60).Select(bin => -5.9 + (0.2 * bin))];

    private static string NBody(string name) => Repository.PathOf("Tests", "Data", "nbody", name);

    private static double[] Histogram(float[] values) =>
        [.. Centres.Select(centre => values.Count(value => Math.Abs(value - centre) < 0.1) / 0.2 / values.Length)];

    private static CampaignSettings Settings(LagrangianScheme scheme) => new()
    {
        Realisations = 1,
        Grid = new() { Size = Box.Shape.X, Box = Box.Sides.X },
        Lagrangian = new()
        {
            Scheme = scheme,
            Initial = NBody("linear_z0.npy"),
            Displacements = scheme == LagrangianScheme.Itam ? NBody("displacement_z0.npy") : null,
        },
        Output = new() { Catalogues = 1 },
    };

    private static double[] Read(string path)
    {
        using var file = NpyFile.Open(path);
        double[] values = new double[file.Length];
        file.Read(0, values);
        return values;
    }

    private static (float[] Sorted, double[] Power) Divergence(string path)
    {
        using var team = new Team(1);
        using Grid<float> psi = DisplacementFile.ReadDivergence(path, Box, team);
        double[] power = RadialBins.Power(psi, Box, team)[1..32];
        GridFft<float>.Inverse(psi, team);
        return ([.. Enumerable.Range(0, 64 * 64).SelectMany(row => psi.Reals(row / 64, row % 64).ToArray()).Order()], power);
    }
}
