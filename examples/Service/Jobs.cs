using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using CovFlow.Campaigns;

namespace CovFlow.Service;

/// <summary>What a client may choose. It names no files, so it cannot make the service read any.</summary>
internal sealed record Order(string? Name, int Size = 32, double Box = 600, long Realisations = 1000, long Seed = 1);

/// <summary>The campaigns that have been started and not deleted. They stop when the service does.</summary>
internal sealed class Jobs(ILogger<Jobs> logger, IMeterFactory meters) : IHostedService
{
    private readonly ConcurrentDictionary<Guid, Job> jobs = [];

    public Guid Start(Order order)
    {
        var campaign = new Campaign(new CampaignSettings
        {
            Name = order.Name,
            Realisations = order.Realisations,
            Seed = order.Seed,
            Grid = new() { Size = order.Size, Box = order.Box },
            Spectrum = new() { PowerLaw = new() { Amplitude = 300, Index = -1 } },
        });
        var id = Guid.NewGuid();
        jobs[id] = new Job(campaign.CreateRun(new RunOptions { Threads = 1, MemoryBytes = 1L << 30, Logger = logger, Meters = meters }));
        return id;
    }

    public Job? Find(Guid id) => jobs.GetValueOrDefault(id);

    public async Task<Summary?> CancelAsync(Guid id)
    {
        if (!jobs.TryRemove(id, out Job? job))
            return null;
        await job.DisposeAsync();
        return await job.SummaryAsync();
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.WhenAll(jobs.Values.Select(job => job.DisposeAsync().AsTask()));
}
