namespace CovFlow.Campaigns;

/// <summary>Finds the Gaussian spectrum for a campaign, or takes it from the cache, and refuses what cannot be simulated.</summary>
internal sealed class FieldSetUp(Blueprint blueprint, Team team, List<CampaignMessage> messages, OrderedDictionary<string, object> figures)
{
    private const double LeastVariance = 1e-20, GreatestVariance = 1e12;

    /// <summary>The most memory that the solver or, with <paramref name="predictionBytes"/> more, the predictions hold at once.</summary>
    public static long PeakBytes(Blueprint blueprint, long predictionBytes)
    {
        int size = blueprint.Box.Size;
        GaussianSpectrum problem = ProblemOf(blueprint);
        long octant = Octant.BytesFor(size), aliases = sizeof(double) * (long)AliasSum.LargestSquare(size, AliasOrderOf(blueprint));
        long solving = (problem.Octants * octant) + (problem.Method == SolverMethod.Distortion ? RealisationProbe.BytesFor(size) : 0);
        return Math.Max(Math.Max(octant + aliases, solving), (3 * octant) + predictionBytes);
    }

    /// <param name="distribution">One cloned from the same data as the spectrum, in place of the campaign's.</param>
    public FieldModel Solve(GridSpectrum spectrum, Distribution? distribution, string? cacheFolder)
    {
        GaussianSpectrum problem = distribution is null
            ? ProblemOf(blueprint)
            : ProblemOf(blueprint) with { Distribution = distribution, Filter = true, OnlyToNyquist = true };
        using Octant target = spectrum.OnGrid(AliasOrderOf(blueprint), team);
        if (problem.OnlyToNyquist)
            TableTarget.MakeUpForWindow(target, blueprint.Universe.InterpolationOrder, team);
        CheckVariance(blueprint.Box.Variance(target, team));

        Solution solution = FindOrSolve(problem, target, cacheFolder);
        var model = new FieldModel(blueprint.Box, problem.Distribution, solution.GaussianPower, team);
        try
        {
            CheckLowestDensity(model.Map);
            new SolverVerdict(blueprint, problem.Distribution, model, solution.Report, target, team).Deliver(messages, figures);
            return model;
        }
        catch
        {
            model.Dispose();
            throw;
        }
    }

    private static int AliasOrderOf(Blueprint blueprint) =>
        blueprint.Settings.Spectrum is { Target: SpectrumTarget.Aliased } spectrum ? spectrum.AliasOrder : 0;

    private static GaussianSpectrum ProblemOf(Blueprint blueprint) => new(
        blueprint.Box,
        blueprint.Distribution,
        blueprint.Settings.Solver.Method,
        OnlyToNyquist: blueprint.Settings.Spectrum.Target == SpectrumTarget.Table,
        Filter: InputDistribution.ReconciliationOf(blueprint.Settings) == Reconciliation.Filter,
        RealisationProbe.For(blueprint.Box));

    private Solution FindOrSolve(GaussianSpectrum problem, Octant target, string? cacheFolder)
    {
        if (cacheFolder is null || problem.Distribution is GaussianDistribution)
            return problem.Solve(target, team);
        var cache = new SolutionCache(cacheFolder);
        string key = SolutionCache.KeyOf(problem, target);
        Solution? solution = cache.Find(key, blueprint.Box.Size);
        figures["cached"] = solution is not null;
        if (solution is null)
            cache.Store(key, solution = problem.Solve(target, team));
        return solution;
    }

    private void CheckVariance(double variance)
    {
        if (variance is not (> LeastVariance and < GreatestVariance))
            throw Refusal.Of(
                "spectrum",
                $"The spectrum gives cells a variance of {variance:G3}, which cannot be simulated. Check its units, bias and smoothing, and grid.box.");
        if (blueprint.Distribution is DensityDistribution family && variance > family.GreatestVariance)
        {
            throw Refusal.Of(
                "distribution.kind",
                $"The spectrum gives cells a variance of {variance:G3}, but a positive density of this kind cannot pass {family.GreatestVariance:G3}. Use larger cells, smoothing, or a more skewed distribution.");
        }
    }

    private void CheckLowestDensity(LocalMap map)
    {
        const double Lowest = -1 - 1e-6;
        if (blueprint.Universe.InterpolationOrder > 0 && map.Lowest < Lowest)
        {
            throw Refusal.Of(
                "catalogue",
                $"At a variance of {map.Moments.Variance:G3}, {100 * map.ShareBelow(Lowest):G2}% of this field is below δ = −1, where no objects can be drawn. Set catalogue.clip = true to cut the distribution off there, or choose a more skewed one.");
        }
    }
}
