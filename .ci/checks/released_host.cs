// A host as a user of 0.1.0 would write it. It is compiled against that release, and must run unchanged on every later one.
using System.Threading.Tasks.Dataflow;
using CovFlow;
using CovFlow.Campaigns;
using CovFlow.Sinks;
using CovFlow.Stages;

public static class ReleasedHost
{
    public static async Task RunAsync(string table, string folder)
    {
        var settings = new CampaignSettings
        {
            Realisations = 6,
            Grid = new() { Size = 16, Box = 400 },
            Spectrum = new() { File = table, Units = WavenumberUnits.HPerMpc, Convention = PowerConvention.Class },
            Distribution = new() { Custom = CustomDistribution.FromTransform(normal => Math.Exp(0.5 * normal)) },
            Solver = new() { Method = SolverMethod.Auto },
            Catalogue = new() { Density = 1e-3, Interpolation = Interpolation.TopHat },
            Velocities = new() { Model = VelocityModel.Linear },
            Statistics = ["catalogue_power", "multipoles"],
            CustomStatistics =
            [
                CustomStatistic.OfField("corner", [0], (field, bins) => bins[0] = field.Row(0, 0)[0]),
                CustomStatistic.OfObjects("count", [0], (batch, bins) => bins[0] += batch.Count),
            ],
            Output = new() { Catalogues = 1, Format = OutputFormat.Npy },
        };
        var campaign = new Campaign(settings);
        var sink = new CountingSink();
        string[] shards = [Path.Combine(folder, "0"), Path.Combine(folder, "1")];
        for (int shard = 0; shard < shards.Length; shard++)
        {
            CampaignRun run = campaign.CreateRun(new RunOptions { Folder = shards[shard], Shard = new(shard, 2), Sinks = [sink] });
            using IDisposable watching = run.Progress.Subscribe(progress => _ = progress.TimeLeft);
            CampaignOutcome outcome = await run.RunAsync();
            var (text, isWarning) = outcome.Messages[0];
            Require(outcome.IsComplete && new CampaignMessage(text, isWarning) == outcome.Messages[0]);
            StatisticEstimate power = outcome.Estimates["catalogue_power"];
            Print(power.Mean[0], power.Covariance()[1, 2], outcome.Expected["catalogue_power"][0], outcome.Estimates["count"].Mean[0]);
        }

        string merged = Path.Combine(folder, "merged");
        Print(sink.Count, CampaignFolder.Merge(shards, merged).Realisations, CampaignStatus.Read(merged).Completed);
        Require(File.Exists(CampaignFolder.WriteReport(merged)));

        CampaignSource source = campaign.StartAsSource();
        var printer = new ActionBlock<RealisationResult>(result => Print(result.Index, result.Values["corner"].Span[0]));
        source.Block.LinkTo(printer, new DataflowLinkOptions { PropagateCompletion = true });
        await Task.WhenAll(source.Outcome, printer.Completion);

        var measurement = new Measurement
        {
            File = Path.Combine(merged, "catalogues", "000000.npy"),
            Box = 400,
            CataloguePower = new() { Mesh = 16, Assignment = Assignment.Cic },
        };
        Print(measurement.Run().Values["catalogue_power"].Span[0]);

        try
        {
            DistributionSettings wrong = new() { Form = TableForm.Pdf, Variable = DensityVariable.Density, Shape = -1 };
            _ = new Campaign(settings with { Distribution = wrong });
            Require(false);
        }
        catch (InputException error)
        {
            Require(error.Setting == "distribution.shape");
        }
    }

    private static void Print(params double[] values) => Console.WriteLine(string.Join(' ', values));

    private static void Require(bool condition)
    {
        if (!condition)
            throw new InvalidOperationException("The library no longer behaves as the host expects.");
    }

    private sealed class CountingSink : IResultSink
    {
        public int Count { get; private set; }

        public ValueTask WriteAsync(RealisationResult result, CancellationToken cancellation)
        {
            Count++;
            return ValueTask.CompletedTask;
        }
    }
}
