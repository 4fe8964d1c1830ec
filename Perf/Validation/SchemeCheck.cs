using OxyPlot.Legends;

namespace CovFlow.Perf;

/// <summary>Lagrangian schemes against an N-body run of the same linear field (Tosone et al. 2020, Figs. 12 to 14).</summary>
internal static class SchemeCheck
{
    private const int Size = 64, Particles = Size * Size * Size, Black = 6;
    private const double Side = 128, HistogramWidth = 0.2;

    private static readonly Box Box = new(Size, Side);
    private static readonly ChartAxis Wavenumber = new("k [h/Mpc]", IsLogarithmic: true);
    private static readonly double[] HistogramCentres = [.. Enumerable.Range(0, 60).Select(bin => -5.9 + (HistogramWidth * bin))];

    /// <summary>x, y and z of each particle's node in turn.</summary>
    private static readonly double[] Lattice = [.. Enumerable.Range(0, Particles).SelectMany(NodeOf)];

    public static async Task RunAsync()
    {
        Chart densities = new("Distribution of ψ", new("ψ = ∇·Ψ"), new("probability density", IsLogarithmic: true, Minimum: 1e-3));
        Chart spectra = new("Spectrum of ψ against the N-body run's", Wavenumber,
            new("P_ψ / P_ψ,N-body", Minimum: 0, Maximum: 2.5), LegendPosition.TopLeft);
        Chart correlations = new("Correlation with the N-body density", Wavenumber, new("r(k)"), LegendPosition.BottomLeft);
        Chart transfers = new("Density spectrum against the N-body run's", Wavenumber,
            new("P / P_N-body", Minimum: 0, Maximum: 1.2), LegendPosition.BottomLeft);

        string work = Directory.CreateTempSubdirectory("covflow-").FullName;
        string truePositions = WriteTruePositions(work);
        var truth = Divergence(NBody("displacement_z0.npy"));
        Console.WriteLine("| Scheme | r at k = 0.2 | 0.50 | 0.79 | P/P_N-body at 0.50 | Kolmogorov distance of ψ |");
        Console.WriteLine("|---|---|---|---|---|---|");
        foreach (var (colour, scheme) in Enum.GetValues<LagrangianScheme>().Index())
        {
            string name = Choices.NameOf(scheme), positions = Path.Combine(work, name, "catalogues", "000000.npy");
            await new Campaign(Settings(scheme)).RunAsync(new RunOptions { Folder = Path.Combine(work, name) });
            var (k, r, ratio) = Compare(positions, truePositions);
            var psi = Divergence(WriteDisplacements(work, positions));
            double distance = KolmogorovDistance(truth.Sorted, psi.Sorted);
            Console.WriteLine($"| `{name}` | {r[3]:F3} | {r[9]:F3} | {r[15]:F3} | {ratio[9]:F2} | {distance:F3} |");
            densities.Line(name, HistogramCentres, Histogram(psi.Sorted), colour);
            spectra.Line(name, k, [.. psi.Power.Zip(truth.Power, (a, b) => a / b)], colour);
            correlations.Line(name, k, r, colour);
            transfers.Line(name, k, ratio, colour);
        }

        Directory.Delete(work, recursive: true);
        Validation.Save("schemes-distribution", densities.Points("N-body", HistogramCentres, Histogram(truth.Sorted), Black).ToSvg());
        Validation.Save("schemes-divergence", spectra.ToSvg());
        Validation.Save("schemes-correlation", correlations.ToSvg());
        Validation.Save("schemes-transfer", transfers.ToSvg());
    }

    private static double[] NodeOf(int particle) =>
        [Box.Spacing * (particle / (Size * Size)), Box.Spacing * (particle / Size % Size), Box.Spacing * (particle % Size)];

    private static string NBody(string name) => Repository.PathOf("Tests", "Data", "nbody", name);

    /// <summary>The run's displacements are stored by component, and positions by particle.</summary>
    private static string WriteTruePositions(string folder)
    {
        string path = Path.Combine(folder, "particles.npy");
        double[] displacements = NpyArray.Read(NBody("displacement_z0.npy"));
        NpyWriter.Write(path, [.. Lattice.Select((node, i) => node + displacements[(i % 3 * Particles) + (i / 3)])], Particles, 3);
        return path;
    }

    private static string WriteDisplacements(string folder, string positions)
    {
        string path = Path.Combine(folder, "displacements.npy");
        double[] shifts = [.. NpyArray.Read(positions).Zip(Lattice, (position, node) => Math.IEEERemainder(position - node, Side))];
        NpyWriter.Write(path, shifts, Particles, 3);
        return path;
    }

    private static (double[] K, double[] Correlation, double[] PowerRatio) Compare(string positions, string truePositions)
    {
        var measurement = new Measurement
        {
            File = positions,
            With = truePositions,
            Box = Side,
            ShotNoise = false,
            CataloguePower = new() { Mesh = Size, Assignment = Assignment.Cic, Interlace = false },
        };
        var columns = measurement.Run().Columns[Comparison.Key];
        return ([.. columns["k"]], [.. columns["correlation"]], [.. columns["power_a"].Zip(columns["power_b"], (a, b) => a / b)]);
    }

    private static double KolmogorovDistance(float[] sorted, float[] otherSorted)
    {
        return sorted.Select((value, rank) => Math.Abs(RankInOther(value) - rank)).Max() / (double)sorted.Length;

        int RankInOther(float value) => Array.BinarySearch(otherSorted, value) is var found && found >= 0 ? found : ~found;
    }

    private static double[] Histogram(float[] values)
    {
        return [.. HistogramCentres.Select(centre => CountNear(centre) / HistogramWidth / values.Length)];

        int CountNear(double centre) => values.Count(value => Math.Abs(value - centre) < HistogramWidth / 2);
    }

    private static CampaignSettings Settings(LagrangianScheme scheme) => new()
    {
        Realisations = 1,
        Grid = new() { Size = Size, Box = Side },
        Lagrangian = new()
        {
            Scheme = scheme,
            Initial = NBody("linear_z0.npy"),
            Displacements = scheme == LagrangianScheme.Itam ? NBody("displacement_z0.npy") : null,
        },
        Output = new() { Catalogues = 1 },
    };

    private static (float[] Sorted, double[] Power) Divergence(string path)
    {
        using var team = new Team(1);
        using Grid<float> psi = DisplacementFile.ReadDivergence(path, Box, team);
        double[] power = RadialBins.Power(psi, Box, team)[1..(Size / 2)];
        GridFft<float>.Inverse(psi, team);
        IEnumerable<float> values = Enumerable.Range(0, Size * Size).SelectMany(row => psi.Reals(row / Size, row % Size).ToArray());
        return ([.. values.Order()], power);
    }
}
