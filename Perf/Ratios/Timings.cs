using System.Diagnostics;

namespace CovFlow.Perf;

/// <summary>Seconds for CovFlow's work.</summary>
internal static class Timings
{
    /// <summary>The least of several runs, as the yardsticks take it.</summary>
    public static double Best(int runs, Action work) => Enumerable.Range(0, runs).Min(_ =>
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    });

    public static double FftPair(int size)
    {
        using var team = new Team(1);
        using var grid = new Grid<float>(size);
        return Best(9, () =>
        {
            GridFft<float>.Forward(grid, grid, team);
            GridFft<float>.Inverse(grid, team);
        });
    }

    public static double Harmonics(int nside, int lmax)
    {
        using var team = new Team(1);
        var analysis = new HarmonicAnalysis(new Healpix(nside), lmax);
        using NativeBuffer scratch = new(analysis.ScratchBytes), memory = new(Numerics.Harmonics.BytesFor(lmax));
        double[] map = MathNet.Numerics.Generate.Normal(analysis.Grid.Pixels, 0, 1);
        return Best(9, () =>
            analysis.Run((first, values) => map.AsSpan(first, values.Length).CopyTo(values), scratch, new Harmonics(lmax, memory), team));
    }

    public static double SetUp(CampaignSettings settings) =>
        Best(3, () => new PreparedCampaign(new Blueprint(settings), 1, default).Dispose());

    public static async Task<Trial> PlanAsync(CampaignSettings settings)
    {
        long realisations = WarmUp(settings) + settings.Realisations;
        CampaignPlan plan = await new Campaign(settings with { Realisations = realisations }).PlanAsync(new() { Threads = 1 });
        return new((plan.RunTime - plan.WritingTime).TotalSeconds / realisations, plan.MemoryBytes,
            WholeSeconds: (plan.SetUpTime + plan.RunTime).TotalSeconds);
    }

    /// <summary>One more realisation of a real run, with its ledger: the mean over the run, after some more that warm it up.</summary>
    public static async Task<Trial> RealisationAsync(CampaignSettings settings, RunOptions options)
    {
        long count = settings.Realisations * options.Threads, warmUp = options.Threads * WarmUp(settings);
        DirectoryInfo folder = Directory.CreateTempSubdirectory("covflow-");
        var clock = new Clock();
        long start = Stopwatch.GetTimestamp();
        await new Campaign(settings with { Realisations = warmUp + count })
            .RunAsync(options with { Folder = folder.FullName, Sinks = [clock] });
        double whole = Stopwatch.GetElapsedTime(start).TotalSeconds;
        folder.Delete(recursive: true);
        var (first, last) = (clock.Marks[(int)warmUp - 1], clock.Marks[^1]);
        return new(Stopwatch.GetElapsedTime(first.Time, last.Time).TotalSeconds / count,
            AllocatedBytes: (last.Allocated - first.Allocated) / count, WholeSeconds: whole);
    }

    private static int WarmUp(CampaignSettings settings) => settings.Grid.Size is 0 or > 512 ? 1 : 2;

    private sealed class Clock : IResultSink
    {
        public List<(long Time, long Allocated)> Marks { get; } = [];

        public ValueTask WriteAsync(RealisationResult result, CancellationToken cancellation)
        {
            Marks.Add((Stopwatch.GetTimestamp(), GC.GetTotalAllocatedBytes(precise: true)));
            return ValueTask.CompletedTask;
        }
    }
}
