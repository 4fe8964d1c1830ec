using System.Diagnostics;

namespace CovFlow.Perf;

/// <summary>A long campaign of small boxes: memory and rate along it, and what bad subscribers do to it.</summary>
internal static class Soak
{
    public static async Task<int> PrintAsync(int count)
    {
        var (calm, calmSeconds) = await RunAsync(count, "no subscribers", _ => { });
        var (troubled, troubledSeconds) = await RunAsync(count, "subscribers that block and throw", run =>
        {
            Trouble(run.Progress);
            Trouble(run.Results);
            Trouble(run.Statistics);
        });
        bool same = calm.SequenceEqual(troubled);
        Console.WriteLine(
            $"The covariances are {(same ? "the same" : "different")}, and the time is {troubledSeconds / calmSeconds:F2} times as long.");
        return same ? 0 : 1;
    }

    private static void Trouble<T>(IObservable<T> stream)
    {
        stream.Subscribe(_ => Thread.Sleep(Timeout.Infinite));
        stream.Subscribe(_ => throw new InvalidOperationException());
    }

    private static async Task<(byte[] Covariance, double Seconds)> RunAsync(int count, string label, Action<CampaignRun> subscribe)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("covflow-");
        var gauge = new Gauge(count / 10);
        CampaignSettings settings = PaperCampaigns.Field() with { Grid = new() { Size = 32, Box = 600 }, Realisations = count };
        CampaignRun run = new Campaign(settings).CreateRun(new() { Folder = folder.FullName, Sinks = [gauge] });
        subscribe(run);
        await run.RunAsync();
        Console.WriteLine($"With {label}, in each tenth of the run:");
        IEnumerable<double> rates = gauge.Marks.Zip(gauge.Marks.Skip(1), (a, b) => Math.Round(count / 10 / (b.Seconds - a.Seconds)));
        Console.WriteLine($"  a second: {string.Join(", ", rates)}");
        Console.WriteLine($"  resident MiB: {string.Join(", ", gauge.Marks.Skip(1).Select(mark => mark.Bytes >> 20))}");
        byte[] covariance = await File.ReadAllBytesAsync(Path.Combine(folder.FullName, FieldPower.Key, "covariance.npy"));
        folder.Delete(recursive: true);
        return (covariance, gauge.Marks[^1].Seconds);
    }

    private sealed class Gauge(int stretch) : IResultSink
    {
        private readonly Stopwatch clock = new();

        public List<(double Seconds, long Bytes)> Marks { get; } = [];

        public ValueTask WriteAsync(RealisationResult result, CancellationToken cancellation)
        {
            clock.Start();
            if (result.Index == 0 || (result.Index + 1) % stretch == 0)
                Marks.Add((clock.Elapsed.TotalSeconds, Environment.WorkingSet));
            return ValueTask.CompletedTask;
        }
    }
}
