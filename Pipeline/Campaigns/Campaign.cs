namespace CovFlow.Campaigns;

/// <summary>A checked campaign, with its inputs read. It is immutable, and can be planned or run any number of times.</summary>
public sealed class Campaign
{
    private readonly CampaignFile? file;

    /// <exception cref="InputException">A setting or an input file is wrong.</exception>
    public Campaign(CampaignSettings settings)
        : this(settings, null)
    {
    }

    private Campaign(CampaignSettings settings, CampaignFile? file)
    {
        ArgumentNullException.ThrowIfNull(settings);
        this.file = file;
        Blueprint = Locating(() => new Blueprint(settings));
    }

    /// <summary>The settings, with the defaults that depend on others filled in.</summary>
    public CampaignSettings Settings => Blueprint.Settings;

    internal Blueprint Blueprint { get; }

    /// <summary>Reads a campaign file, and applies overrides such as <c>grid.size=128</c>.</summary>
    /// <exception cref="InputException">The file, an override or an input file is wrong.</exception>
    public static Campaign Load(string path, params IReadOnlyList<string> overrides) => Of(CampaignFile.Load(path, overrides));

    /// <summary>Makes a run, so that its streams can be subscribed to before it is started.</summary>
    /// <exception cref="InputException">The campaign does not fit in memory.</exception>
    public CampaignRun CreateRun(RunOptions? options = null) => Locating(() => new CampaignRun(this, options ?? new()));

    /// <summary>Runs the campaign with nobody watching: see <see cref="CampaignRun.RunAsync"/>.</summary>
    public Task<CampaignOutcome> RunAsync(RunOptions? options = null, CancellationToken cancellation = default) =>
        CreateRun(options).RunAsync(cancellation);

    /// <summary>Starts a run whose results a host links into its own Dataflow graph.</summary>
    /// <param name="capacity">How many results may wait in the block before the run does.</param>
    public CampaignSource StartAsSource(RunOptions? options = null, int capacity = 16, CancellationToken cancellation = default) =>
        CampaignSource.Start(this, options ?? new(), capacity, cancellation);

    /// <summary>Solves the set-up and times a few realisations. With a folder in the options, the predictions are written there.</summary>
    public async Task<CampaignPlan> PlanAsync(RunOptions? options = null, CancellationToken cancellation = default)
    {
        try
        {
            return await Task.Run(() => Planner.PlanAsync(Blueprint, options ?? new(), cancellation), cancellation).ConfigureAwait(false);
        }
        catch (InputException error) when (CanLocate(error))
        {
            throw Locate(error);
        }
    }

    internal static Campaign Of(CampaignFile file) => new(file.Settings, file);

    internal bool CanLocate(InputException error) => file is not null && error.Setting is not null;

    /// <summary>Adds the file and line of the setting at fault, where the campaign came from a file.</summary>
    internal InputException Locate(InputException error) => file?.Locate(error) ?? error;

    private T Locating<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException error) when (CanLocate(error))
        {
            throw Locate(error);
        }
    }
}
