using System.Reactive.Linq;
using System.Reactive.Threading.Tasks;
using Spectre.Console;

namespace CovFlow.Cli;

/// <summary>
/// Shows a run's messages and progress on standard error, as one more subscriber: a bar on a terminal, and plain lines elsewhere.
/// </summary>
internal static class ProgressDisplay
{
    /// <summary>Subscribes at once, and ends when all that the run has said is shown.</summary>
    public static Task ShowAsync(CampaignRun run, Streams streams)
    {
        // Whoever awaits the run reports its failure.
        IObservable<CampaignMessage> messages = run.Messages.Catch(Observable.Empty<CampaignMessage>());
        IObservable<CampaignProgress> progress = run.Progress.Catch(Observable.Empty<CampaignProgress>());
        return streams.IsTerminal ? ShowBarAsync(messages, progress, streams) : ShowLinesAsync(messages, progress, streams);
    }

    private static async Task ShowLinesAsync(IObservable<CampaignMessage> messages, IObservable<CampaignProgress> progress, Streams streams)
    {
        // Lines come ever more rarely, down to one in ten minutes, so that a log of days stays short.
        TimeSpan due = TimeSpan.FromSeconds(2);
        IObservable<string> lines = progress.Where(now => now.Elapsed >= due)
            .Do(now => due = now.Elapsed + TimeSpan.FromSeconds(Math.Clamp(now.Elapsed.TotalSeconds / 4, 5, 600)))
            .Select(Describe);
        await messages.Select(Wording.Of).Merge(lines).Do(streams.Error.WriteLine).DefaultIfEmpty().ToTask();
    }

    private static async Task ShowBarAsync(IObservable<CampaignMessage> messages, IObservable<CampaignProgress> progress, Streams streams)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(streams.Error) });

        // Aligning pads each line to the full width, which wipes the bar that was there.
        Task told = messages.Select(message => new Text(Wording.Of(message), message.IsWarning ? new Style(Color.Yellow) : Style.Plain))
            .Do(text => console.Write(Align.Left(text))).DefaultIfEmpty().ToTask();
        await console.Progress().AutoClear(true)
            .Columns(new SpinnerColumn(), new ProgressBarColumn { Width = 20 }, new TaskDescriptionColumn()).StartAsync(context =>
        {
            ProgressTask bar = context.AddTask("Setting up");
            return progress.Do(now => (bar.MaxValue, bar.Value, bar.Description) = (now.Total, now.Completed, Markup.Escape(Describe(now))))
                .DefaultIfEmpty().ToTask();
        });
        await told;
    }

    private static string Describe(CampaignProgress progress) =>
        Wording.OfProgress(progress.Completed, progress.Total, progress.Rate, progress.TimeLeft);
}
