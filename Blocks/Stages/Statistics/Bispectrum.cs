using System.Runtime.CompilerServices;

namespace CovFlow.Stages.Statistics;

/// <summary>
/// V² ⟨δ(k₁) δ(k₂) δ(k₃)⟩ over the closed triangles of each bin, from products of the bands' inverse transforms (Scoccimarro 2015).
/// </summary>
/// <remarks>
/// For objects it is less N (P₁ + P₂ + P₃) + N₃, with each triangle's own |δ|², which leaves only triples of distinct objects.
/// </remarks>
internal sealed unsafe class Bispectrum(ModesOf source, Triangles triangles) : IStatistic, IDisposable
{
    public const string Key = "bispectrum";

    private readonly bool ofObjects = source.Tracer is not null;
    private readonly GridLease[] bandLeases =
        [.. Enumerable.Range(0, triangles.Bands).Select(band => new GridLease($"bispectrum band {band}", triangles.Box))];

    public string Name => Key;

    public int Bins => triangles.Bins.Count;

    public IReadOnlyList<Product> Inputs => [source];

    private GridShape Shape => triangles.Box.Shape;

    public void Reserve(WorkspacePlan plan)
    {
        plan.Use(bandLeases);
        plan.SharedBytes += triangles.Bands * Octant.BytesFor(Shape);
        plan.SetUpBytes += 3 * triangles.Bands * Octant.BytesFor(Shape);
    }

    public void Run(Realisation realisation)
    {
        var (team, modes) = (realisation.Team, realisation.Get(source));
        double[] counts = triangles.Counts(team), noise = modes.ShotNoise > 0 ? Noise(realisation) : new double[Bins];
        Grid<float>[] bands = bandLeases.In(realisation);
        foreach (Grid<float> band in bands)
            band.Clear(team);
        team.For((2 * triangles.Largest.X) + 1, (item, _) => Scatter(modes, item - triangles.Largest.X, bands));
        foreach (var (index, band) in bands.Index())
            GridFft<float>.Inverse(band, team, triangles.Box.Within(triangles.RadiusOf(index)));

        using var sums = new PartialSums(Shape.X, Bins);
        team.For(Shape.X, new Products(triangles, bands, sums));
        double norm = Math.Pow(triangles.Box.Volume, 2) / triangles.Box.Cells;
        realisation.Record(Name, [.. sums.Total().Select((sum, bin) => (norm * sum / counts[bin]) - noise[bin])]);
    }

    public StatisticLayout Describe(Theory? theory, Team team)
    {
        Column[] predictions = [Column.Unknown("expected", Bins)];

        // The theory is that of real space.
        if (theory is not null && source.Space == Space.Real && !(ofObjects && theory.InterpolationOrder == 0))
        {
            var model = new BispectrumTheory(theory.Field, triangles, ofObjects ? theory.InterpolationOrder : 0, team);
            var (tree, oneLoop) = model.Perturbative();
            predictions = [new("expected", model.Exact()), new("tree", tree), new("one_loop", oneLoop)];
        }

        Octant[] masks = triangles.Masks(team), k = triangles.Transforms(triangles.Box.Wavenumber, team);
        Column[] coordinates =
        [
            Side("k1", k, masks, masks),
            Side("k2", masks, k, masks),
            Side("k3", masks, masks, k),
            new("triangles", triangles.Counts(team)),
        ];
        Array.ForEach(k, octant => octant.Dispose());
        string space = source.Space == Space.Redshift ? " in redshift space (the monopole)" : "";
        string subject = source.Tracer is { } tracer ? $"objects{space}, {tracer.NoiseNote}" : "field";
        return new(Name, coordinates, predictions)
        {
            Notes =
            [
                $"Bispectrum of the {subject}, in (Mpc/h)^6, in shells {triangles.Width} fundamentals wide.",
                "k1 <= k2 <= k3 are the mean sides in h/Mpc; triangles counts ordered triples of modes.",
            ],
        };

        Column Side(string name, Octant[] a, Octant[] b, Octant[] c) =>
            new(name, [.. triangles.Sums(a, b, c, team).Zip(triangles.Counts(team), (sum, count) => sum / count)]);
    }

    public void Dispose() => triangles.Dispose();

    private void Scatter(ModeGrid modes, int x, Grid<float>[] bands)
    {
        Grid<float> mesh = modes.Grid;
        for (int z = -triangles.Largest.Z; z <= triangles.Largest.Z; z++)
        {
            float* from = mesh.ModeRow(mesh.X.IndexOf(x), mesh.Z.IndexOf(z));
            for (int y = 0; y <= triangles.Largest.Y; y++)
            {
                if (triangles.BandOf(x, y, z) is >= 0 and var band)
                {
                    float* to = bands[band].ModeRow(bands[0].X.IndexOf(x), bands[0].Z.IndexOf(z));
                    (to[y], to[bands[0].Half + y]) = ((float)(modes.Scale * from[y]), (float)(modes.Scale * from[mesh.Half + y]));
                }
            }
        }
    }

    /// <summary>
    /// The number of triangles on a mode is even along each axis, so only the even part of |δ|² counts, and an octant holds it.
    /// </summary>
    private double[] Noise(Realisation realisation)
    {
        var (team, modes, grid) = (realisation.Team, realisation.Get(source), realisation.Get(source).Grid);
        // The bands' grids are not in use yet, and each has room for an octant.
        Octant[] power = [.. bandLeases.Select(lease => new Octant(Shape, realisation.Workspace.MemoryOf(lease)))];
        double norm = triangles.Box.Volume * modes.Scale * modes.Scale / 4;
        triangles.Transforms((x, y, z) => (norm * ModeGrid.ReflectedPower(grid, x, y, z)) - modes.ShotNoise, team, power);
        return
        [
            .. triangles.CyclicMeans(power, triangles.Masks(team), triangles.Masks(team), team)
                .Select(sum => (modes.ShotNoise * sum) + modes.TripleNoise),
        ];
    }

    private sealed record Products(Triangles Triangles, Grid<float>[] Bands, PartialSums Sums) : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            int n = Bands[0].Shape.Z;
            Span<double> sums = Sums[x];
            for (int y = 0; y < Bands[0].Shape.Y; y++)
            {
                foreach (Grid<float> band in Bands)
                    new Span<float>(band.Row(x, y) + n, Padding.ToVectors(n) - n).Clear();
                for (int bin = 0; bin < sums.Length; bin++)
                {
                    var (i, j, l) = Triangles.Bins[bin];
                    float* a = Bands[i].Row(x, y), b = Bands[j].Row(x, y), c = Bands[l].Row(x, y);
                    V sum = default;
                    for (int z = 0; z < n; z += V.Count)
                        sum = V.MulAdd(V.Load(a + z) * V.Load(b + z), V.Load(c + z), sum);
                    sums[bin] += V.Sum(sum);
                }
            }
        }
    }
}
