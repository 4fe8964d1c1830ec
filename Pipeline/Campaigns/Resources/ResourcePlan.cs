namespace CovFlow.Campaigns;

/// <summary>How a run uses its threads and memory. It is settled, or the run refused, before any heavy work.</summary>
/// <param name="AtOnce">The number of workspaces, and so of realisations in the graph.</param>
internal sealed record ResourcePlan(WorkspacePlan Workspace, int Threads, int AtOnce, long PeakBytes)
{
    private const int MostThreads = 4096;

    /// <summary>Above this size several threads share a grid as well as they would work apart, in a fraction of the memory.</summary>
    private const int LargeGrid = 512, ThreadsOnALargeGrid = 8;

    public MatrixCosts Matrices { get; init; } = new([0], 0);

    /// <summary>Whether the memory limit leaves room for a subscriber's copies of the running estimates.</summary>
    public bool HasRoomForSnapshots { get; init; } = true;

    public static ResourcePlan For(Blueprint blueprint, RunOptions options)
    {
        CheckThreads(options.Threads);
        WorkspacePlan workspace = blueprint.Workspace();
        int size = blueprint.Box.Shape.Longest, largest = Math.Max(size, blueprint.Estimators.Context.Mesh.Box.Shape.Longest);
        var matrices = MatrixCosts.Of(blueprint);
        string covariance = $"A covariance of {matrices.Bins.Max()} bins";
        if (matrices.Bins.Max() > Triangle.LargestSize)
            throw new InputException($"{covariance} is too large (at most {Triangle.LargestSize}). Measure less, or widen the bins.");
        long scratch = options.Threads * GridFft<float>.ScratchBytes(largest > size ? largest : blueprint.Box.Shape);
        long shared = scratch + (long)matrices.PeakBytes;

        // A mask is read first, so the solver works beside it. Later it is among the shared bytes.
        long setUp = Math.Max(workspace.SetUpPeakBytes, workspace.SolverBytes + blueprint.Mock.Skies.Sum(sky => sky.Mask?.Bytes ?? 0));
        long Peak(int atOnce) => MemoryLimit.RuntimeBytes + Math.Max(setUp, workspace.SharedBytes + shared + (atOnce * workspace.Bytes));

        var limit = MemoryLimit.Find(options.MemoryBytes);
        long least = Peak(1) - MemoryLimit.RuntimeBytes;
        if (matrices.PeakBytes > Peak(1) / 2.0)
            limit.Require(least, covariance, "Measure less, widen the bins, or find more memory.");
        if (blueprint.Mock.Geometry.Sky?.Mask is { } mask && mask.Bytes > Peak(1) / 2)
        {
            limit.Require(least, $"A mask of nside {mask.Grid.Nside}",
                "Lower its nside with healpy.ud_grade, or find more memory.", "light_cone.mask");
        }

        string key = largest > size ? "catalogue_power.mesh" : "grid.size";
        string grid = blueprint.Box.Shape.IsCube || largest > size ? $"{key} = {largest}" : $"A grid of {blueprint.Box.Shape} cells";
        limit.Require(least, grid, "Lower it, measure less, or find more memory.", key);

        // More realisations at once are a luxury, and so must leave a tenth of the limit free.
        int threadsEach = blueprint.Box.Cells > Math.Pow(LargeGrid, 3) ? ThreadsOnALargeGrid : 1;
        long realisations = Math.Max(1, options.Shard.ShareOf(blueprint.Settings.Realisations));
        int atOnce = (int)Math.Clamp(options.Threads / threadsEach, 1, realisations);
        while (atOnce > 1 && Peak(atOnce) > 0.9 * limit.Bytes)
            atOnce--;
        return new(workspace, options.Threads, atOnce, Peak(atOnce))
        {
            Matrices = matrices,
            HasRoomForSnapshots = matrices.AreSmall || Peak(atOnce) + matrices.SnapshotBytes <= limit.Bytes,
        };
    }

    public static void CheckThreads(int threads)
    {
        if (threads is < 1 or > MostThreads)
            throw new InputException($"The number of threads, {threads}, must be from 1 to {MostThreads}.");
    }

    /// <summary>The size of the finished results folder.</summary>
    public static long DiskBytes(Blueprint blueprint)
    {
        CampaignSettings settings = blueprint.Settings;
        IReadOnlyList<double> bins = MatrixCosts.Of(blueprint).Bins;
        double ledgerAndSamples = settings.Realisations * ((2 * sizeof(double) * bins.Sum()) + 32),
            matrices = bins.Sum(count => 6 * sizeof(double) * count * count);
        double fields = Math.Min(settings.Output.Fields, settings.Realisations) * blueprint.Box.Cells * sizeof(float);
        double catalogues = Math.Min(settings.Output.Catalogues, settings.Realisations) * blueprint.Mock.MeanObjects
            * KeptOutputs.RowsOf(blueprint).Columns.Sum(column => column.Bytes);
        double maps = Math.Min(settings.Output.Maps, settings.Realisations) * blueprint.Mock.Skies.Sum(sky => (double)sky.Maps.Lease.Bytes);
        double randoms = settings.Output.Randoms * blueprint.Mock.MeanObjects
            * (KeptOutputs.RandomsOf(blueprint, blueprint.Estimators.Context.Tracer)?.Columns.Sum(column => column.Bytes) ?? 0);
        return (long)(ledgerAndSamples + matrices + fields + catalogues + randoms + maps);
    }

    public WorkspacePool CreatePool(CancellationToken cancellation) => new(Workspace, AtOnce, Threads, cancellation);
}
