using System.Runtime.CompilerServices;

namespace CovFlow.Stages.Statistics;

/// <summary>
/// V² ⟨δ(k₁) δ(k₂) δ(k₃)⟩ over the closed triangles of each bin, from products of the shells' inverse transforms (Scoccimarro 2015).
/// </summary>
/// <remarks>
/// For objects it is less N (P₁ + P₂ + P₃) + N₃, with each triangle's own |δ|², which leaves only triples of distinct objects.
/// </remarks>
internal sealed unsafe class Bispectrum(Triangles triangles, bool ofObjects) : IStatistic, IDisposable
{
    public const string Key = "bispectrum";

    public string Name => Key;

    public int Bins => triangles.Bins.Count;

    private int Size => triangles.Box.Size;

    public void Reserve(WorkspacePlan plan)
    {
        for (int shell = 0; shell < triangles.Shells; shell++)
            plan.ReserveGrid(BufferOf(shell), Size);
        plan.SharedBytes += triangles.Shells * Octant.BytesFor(Size);
        plan.SetUpBytes += 3 * triangles.Shells * Octant.BytesFor(Size);
    }

    public void Run(Realisation realisation)
    {
        var (team, modes) = (realisation.Team, realisation.Modes);
        double[] counts = triangles.Counts(team), noise = modes.ShotNoise > 0 ? Noise(realisation) : new double[Bins];
        Grid<float>[] shells =
            [.. Enumerable.Range(0, triangles.Shells).Select(shell => realisation.Workspace.Grid(BufferOf(shell), Size))];
        foreach (Grid<float> shell in shells)
            shell.Clear(team);
        team.For((2 * triangles.Largest) + 1, (item, _) => Scatter(modes, item - triangles.Largest, shells));
        foreach (var (index, shell) in shells.Index())
            GridFft<float>.Inverse(shell, team, ((index + 1) * triangles.Width) + 0.5);

        using var sums = new PartialSums(Size, Bins);
        team.For(Size, new Products(triangles, shells, sums));
        double norm = Math.Pow(triangles.Box.Volume, 2) / triangles.Box.Cells;
        realisation.Record(Name, [.. sums.Total().Select((sum, bin) => (norm * sum / counts[bin]) - noise[bin])]);
    }

    public StatisticLayout Describe(Theory? theory, Team team)
    {
        Column[] predictions = [Column.Unknown("expected", Bins)];
        if (theory is not null && !(ofObjects && theory.InterpolationOrder == 0))
        {
            var model = new BispectrumTheory(theory.Field, triangles, ofObjects ? theory.InterpolationOrder : 0, team);
            var (tree, oneLoop) = model.Perturbative();
            predictions = [new("expected", model.Exact()), new("tree", tree), new("one_loop", oneLoop)];
        }

        Octant[] masks = triangles.Masks(team),
            k = triangles.Transforms((x, y, z) => triangles.Box.Fundamental * Math.Sqrt((x * x) + (y * y) + (z * z)), team);
        Column[] coordinates =
        [
            Side("k1", k, masks, masks),
            Side("k2", masks, k, masks),
            Side("k3", masks, masks, k),
            new("triangles", triangles.Counts(team)),
        ];
        Array.ForEach(k, octant => octant.Dispose());
        return new(Name, coordinates, predictions)
        {
            Notes =
            [
                $"Bispectrum of the {(ofObjects ? "objects, less shot noise" : "field")}, in (Mpc/h)^6, in shells {triangles.Width} fundamentals wide.",
                "k1 <= k2 <= k3 are the mean sides in h/Mpc; triangles counts ordered triples of modes.",
            ],
        };

        Column Side(string name, Octant[] a, Octant[] b, Octant[] c) =>
            new(name, [.. triangles.Sums(a, b, c, team).Zip(triangles.Counts(team), (sum, count) => sum / count)]);
    }

    public void Dispose() => triangles.Dispose();

    /// <summary>The first two scratch buffers may hold the modes.</summary>
    private static string BufferOf(int shell) => Workspace.Scratch(2 + shell);

    private static int Wrap(int index, int size) => (index + size) % size;

    private void Scatter(ModeGrid modes, int x, Grid<float>[] shells)
    {
        Grid<float> source = modes.Grid;
        for (int z = -triangles.Largest; z <= triangles.Largest; z++)
        {
            float* from = source.Row(Wrap(x, source.Size), Wrap(z, source.Size));
            for (int y = 0; y <= triangles.Largest; y++)
            {
                if (triangles.ShellOf(x, y, z) is >= 0 and var shell)
                {
                    float* to = shells[shell].Row(Wrap(x, Size), Wrap(z, Size));
                    (to[y], to[shells[0].Half + y]) = ((float)(modes.Scale * from[y]), (float)(modes.Scale * from[source.Half + y]));
                }
            }
        }
    }

    /// <summary>
    /// The number of triangles on a mode is even along each axis, so only the even part of |δ|² counts, and an octant holds it.
    /// </summary>
    private double[] Noise(Realisation realisation)
    {
        var (team, modes, grid) = (realisation.Team, realisation.Modes, realisation.Modes.Grid);
        Octant[] power =
            [.. Enumerable.Range(0, triangles.Shells).Select(shell => new Octant(Size, realisation.Workspace.Buffer(BufferOf(shell))))];
        double norm = triangles.Box.Volume * modes.Scale * modes.Scale / 4;
        triangles.Transforms((x, y, z) => (norm * ModeGrid.ReflectedPower(grid, x, y, z)) - modes.ShotNoise, team, power);
        return
        [
            .. triangles.CyclicMeans(power, triangles.Masks(team), triangles.Masks(team), team)
                .Select(sum => (modes.ShotNoise * sum) + modes.TripleNoise),
        ];
    }

    private sealed record Products(Triangles Triangles, Grid<float>[] Shells, PartialSums Sums) : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            int n = Shells[0].Size;
            Span<double> sums = Sums[x];
            for (int y = 0; y < n; y++)
            {
                foreach (Grid<float> shell in Shells)
                    new Span<float>(shell.Row(x, y) + n, Padding.ToVectors(n) - n).Clear();
                for (int bin = 0; bin < sums.Length; bin++)
                {
                    var (i, j, l) = Triangles.Bins[bin];
                    float* a = Shells[i].Row(x, y), b = Shells[j].Row(x, y), c = Shells[l].Row(x, y);
                    V sum = default;
                    for (int z = 0; z < n; z += V.Count)
                        sum = V.MulAdd(V.Load(a + z) * V.Load(b + z), V.Load(c + z), sum);
                    sums[bin] += V.Sum(sum);
                }
            }
        }
    }
}
