using System.Reactive.Disposables;
using System.Reactive.Linq;
using System.Text.Json.Nodes;

namespace CovFlow.Campaigns;

/// <summary>The latest that a run's streams have said.</summary>
internal sealed class LiveView : IDisposable
{
    private readonly Lock gate = new();
    private readonly CompositeDisposable subscriptions;
    private CampaignView current;

    public LiveView(CampaignRun run)
    {
        CampaignSettings settings = run.Campaign.Settings;
        var status = new CampaignStatus(
            RunState.Running, settings.Name, 0, settings.Realisations, 0, run.Campaign.Blueprint.StatisticNames, [], null);
        current = new(status, new JsonObject { ["settings"] = FlatSettings.ToJson(settings) }, [], []);
        IObservable<Func<CampaignView, CampaignView>> changes = Observable.Merge(
            run.SetUpProgress.Select(SettingUp), run.Progress.Select(Progressed), run.Statistics.Select(Estimated),
            run.Messages.Select(Told));
        subscriptions = [changes.Subscribe(Apply, error => Apply(Ended(error)), () => Apply(Ended(null)))];
    }

    public CampaignView Current
    {
        get
        {
            lock (gate)
                return current;
        }
    }

    public void Dispose() => subscriptions.Dispose();

    private static Func<CampaignView, CampaignView> SettingUp(SetUpProgress progress) =>
        view => view with { SetUp = progress.Share < 1 ? progress : null };

    private static Func<CampaignView, CampaignView> Progressed(CampaignProgress progress) => view => view with
    {
        SetUp = null,
        Status = view.Status with { Completed = progress.Completed, Total = progress.Total, Rate = progress.Rate },
        Blocks = [.. progress.Blocks.Select(block => BlockFigures.Of(block, progress.Elapsed))],
    };

    private static Func<CampaignView, CampaignView> Estimated(IReadOnlyDictionary<string, StatisticEstimate> estimates) =>
        view => view with { Estimates = [.. estimates.Values] };

    private static Func<CampaignView, CampaignView> Told(CampaignMessage message) => view =>
        message.IsWarning ? view with { Status = view.Status with { Warnings = [.. view.Status.Warnings, message.Text] } } : view;

    private static Func<CampaignView, CampaignView> Ended(Exception? error) => view =>
    {
        RunState withoutFault = view.Status.Completed < view.Status.Total ? RunState.Stopped : RunState.Finished;
        RunState state = error is null ? withoutFault : RunState.Failed;
        return view with { SetUp = null, Status = view.Status with { State = state, Error = error?.Message } };
    };

    private void Apply(Func<CampaignView, CampaignView> change)
    {
        lock (gate)
            current = change(current);
    }
}
