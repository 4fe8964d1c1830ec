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

    public static double FftPair(int size, LaneWidth? width = null)
    {
        using var team = new Team(1, width);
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
        return Best(9, () => analysis.Run((first, values) => map.AsSpan(first, values.Length).CopyTo(values), scratch, new Harmonics(lmax, memory), team));
    }

    public static double SetUp(CampaignSettings settings) => Best(3, () => new PreparedCampaign(new Blueprint(settings), 1, default).Dispose());

    /// <summary>One more realisation of a real run, with its ledger: the mean over the run, once the first few have warmed it up.</summary>
    public static async Task<double> RealisationAsync(CampaignSettings settings, int count, RunOptions? options = null)
    {
        options ??= new() { Threads = 1 };
        int warmUp = 2 * options.Threads;
        DirectoryInfo folder = Directory.CreateTempSubdirectory("covflow-");
        var clock = new Clock();
        await new Campaign(settings with { Realisations = warmUp + count }).RunAsync(options with { Folder = folder.FullName, Sinks = [clock] });
        folder.Delete(recursive: true);
        return Stopwatch.GetElapsedTime(clock.Stamps[warmUp - 1], clock.Stamps[^1]).TotalSeconds / count;
    }

    private sealed class Clock : IResultSink
    {
        public List<long> Stamps { get; } = [];

        public ValueTask WriteAsync(RealisationResult result, CancellationToken cancellation)
        {
            Stamps.Add(Stopwatch.GetTimestamp());
            return ValueTask.CompletedTask;
        }
    }
}
