using System.Diagnostics;
using System.Reactive.Linq;
using System.Reactive.Threading.Tasks;
using Spectre.Console;

namespace CovFlow.Cli;

/// <summary>
/// Shows messages and progress on standard error, as one more subscriber: a bar on a terminal, and plain lines elsewhere.
/// </summary>
internal static class ProgressDisplay
{
    /// <summary>Subscribes at once, and ends when all that the run has said is shown.</summary>
    public static Task ShowAsync(CampaignRun run, Streams streams) =>
        ShowAsync(Quiet(run.Messages), Quiet(run.SetUpProgress), Quiet(run.Progress), streams);

    /// <summary>Plans a campaign, and shows its set-up meanwhile.</summary>
    public static async Task<CampaignPlan> PlanAsync(Campaign campaign, RunOptions options, Streams streams, CancellationToken cancellation)
    {
        var setUp = new IsolatedSubject<SetUpProgress>(1);
        Task display = ShowAsync(Observable.Empty<CampaignMessage>(), setUp, Observable.Empty<CampaignProgress>(), streams);
        try
        {
            return await campaign.PlanAsync(options with { SetUpProgress = new Relay(setUp) }, cancellation);
        }
        finally
        {
            setUp.End(null);
            await display.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Lines come ever more rarely, down to one in ten minutes, so that a log of days stays short.</summary>
    public static IObservable<T> Rarely<T>(IObservable<T> source, Func<T, TimeSpan> timeOf)
    {
        TimeSpan due = TimeSpan.FromSeconds(2);
        return source.Where(now =>
        {
            TimeSpan elapsed = timeOf(now);
            if (elapsed < due)
                return false;
            due = elapsed + TimeSpan.FromSeconds(Math.Clamp(elapsed.TotalSeconds / 4, 5, 600));
            return true;
        });
    }

    /// <summary>Whoever awaits the run reports its failure.</summary>
    private static IObservable<T> Quiet<T>(IObservable<T> source) => source.Catch(Observable.Empty<T>());

    private static Task ShowAsync(
        IObservable<CampaignMessage> messages, IObservable<SetUpProgress> setUp, IObservable<CampaignProgress> progress, Streams streams)
    {
        IObservable<Bar> bars = setUp.Select(BarOf).Merge(progress.Select(BarOf));
        if (Driver.IsPresent)
            return TellDriverAsync(messages, bars, streams);
        if (streams.IsTerminal)
            return ShowBarAsync(messages, bars, streams);
        var clock = Stopwatch.StartNew();
        IObservable<string> lines = Observable.Merge(
            messages.Select(Wording.Of),
            Rarely(setUp, _ => clock.Elapsed).Select(Wording.Of),
            Rarely(progress, now => now.Elapsed).Select(Describe));
        return lines.Do(streams.Error.WriteLine).DefaultIfEmpty().ToTask();
    }

    private static Task<string?> TellDriverAsync(IObservable<CampaignMessage> messages, IObservable<Bar> states, Streams streams) =>
        states.Sample(TimeSpan.FromMilliseconds(100)).Select(now => Driver.LineOf(now.Done / now.Total, now.Text))
            .Merge(messages.Select(Driver.LineOf)).Do(streams.Error.WriteLine).DefaultIfEmpty().ToTask();

    private static async Task ShowBarAsync(IObservable<CampaignMessage> messages, IObservable<Bar> states, Streams streams)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(streams.Error) });

        // Aligning pads each line to the full width, which wipes the bar that was there.
        Task told = messages.Select(message => new Text(Wording.Of(message), message.IsWarning ? new Style(Color.Yellow) : Style.Plain))
            .Do(text => console.Write(Align.Left(text))).DefaultIfEmpty().ToTask();
        await console.Progress().AutoClear(true)
            .Columns(new SpinnerColumn(), new ProgressBarColumn { Width = 20 }, new TaskDescriptionColumn()).StartAsync(context =>
        {
            ProgressTask bar = context.AddTask("Setting up");
            return states.Do(now => (bar.MaxValue, bar.Value, bar.Description) = (now.Total, now.Done, Markup.Escape(now.Text)))
                .DefaultIfEmpty().ToTask();
        });
        await told;
    }

    private static Bar BarOf(SetUpProgress now) => now.Share < 1 ? new(now.Share, 1, Wording.Of(now)) : new(0, 1, "Setting up");

    private static Bar BarOf(CampaignProgress now) => new(now.Completed, now.Total, Describe(now));

    private static string Describe(CampaignProgress progress) =>
        Wording.OfProgress(progress.Completed, progress.Total, progress.Rate, progress.TimeLeft);

    private sealed record Bar(double Done, double Total, string Text);

    private sealed class Relay(IsolatedSubject<SetUpProgress> subject) : IProgress<SetUpProgress>
    {
        public void Report(SetUpProgress value) => subject.Publish(value);
    }
}
