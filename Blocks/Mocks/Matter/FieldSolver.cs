namespace CovFlow.Mocks;

/// <summary>Finds the Gaussian spectrum for a field, or takes it from the cache, and refuses what cannot be simulated.</summary>
internal sealed record FieldSolver(Box Box, Distribution Distribution)
{
    private const double LeastVariance = 1e-20, GreatestVariance = 1e12;

    /// <summary>A model's two spectra, and one more for the predictions to work in.</summary>
    private const int OctantsForPredictions = 3;

    public SolverMethod Method { get; init; }

    /// <summary>The order of the aliases that the grid gets on top of the spectrum. Null gives the objects the spectrum itself.</summary>
    public int? AliasOrder { get; init; }

    /// <summary>Whether a distribution's own variance is met by a small-scale filter, rather than by rescaling.</summary>
    public bool Filter { get; init; }

    /// <summary>1 for top-hat objects, 2 for trilinear ones, and 0 where none are sampled.</summary>
    public int InterpolationOrder { get; init; }

    public bool AllowMismatch { get; init; }

    /// <summary>The smoothing and the bias that the spectrum has been given, for the advice after a poor match.</summary>
    public (double Smoothing, double Bias) Adjustment { get; init; } = (0, 1);

    /// <summary>Whether the modes in the corners, beyond the Nyquist frequency, may be given up.</summary>
    public bool OnlyToNyquist => AliasOrder is null || IsClone;

    /// <summary>Whether the distribution was cloned from the same data as the spectrum.</summary>
    public bool IsClone { get; init; }

    /// <summary>Where it is given, it chooses the distribution during the set-up.</summary>
    public GravityTail? Tail { get; init; }

    public GaussianSpectrum Problem => new(Box, Distribution, Method, OnlyToNyquist, Filter || IsClone, RealisationProbe.For(Box));

    /// <summary>Declares the memory of the solver, and of one model that lasts until the predictions are made.</summary>
    public void Reserve(Recipe recipe)
    {
        long octant = Octant.BytesFor(Box.Shape);
        long aliases = sizeof(double) * (long)AliasSum.LargestSquare(Box, AliasOrder ?? 0);
        long probe = Method == SolverMethod.Distortion ? RealisationProbe.BytesFor(Box.Shape) : 0;
        recipe.NeedToSolve(Math.Max(octant + aliases, (Problem.Octants * octant) + probe));
        recipe.NeedToSolve(Tail is null ? 0 : GravityTail.Bytes);
        recipe.SharedBytes += Tail is null ? 0 : GravityTail.LeftoverBytes;
        recipe.SetUpBytes += OctantsForPredictions * octant;
    }

    /// <summary>Has the set-up solve for a campaign's field, and start the theory with it.</summary>
    public Pending<FieldModel> SolveLater(GridSpectrum spectrum, Recipe recipe, bool quietly = false)
    {
        Reserve(recipe);
        return recipe.Later(setUp =>
        {
            FieldModel model = Solve(spectrum, setUp, quietly);
            setUp.StartTheory(model, spectrum);
            return model;
        });
    }

    /// <summary>The model for a spectrum, which passes to the caller.</summary>
    /// <param name="quietly">Leaves out what another solution says. A refusal still stands.</param>
    public FieldModel Solve(GridSpectrum spectrum, SetUp setUp, bool quietly = false)
    {
        if (Tail is not null)
            return WithItsTail(spectrum, setUp, quietly).Solve(spectrum, setUp, quietly);
        Team team = setUp.Team;
        List<CampaignMessage> messages = quietly ? [] : setUp.Messages;
        OrderedDictionary<string, object> figures = quietly && setUp.Figures.Count > 0 ? [] : setUp.Figures;
        using Octant target = TargetOf(spectrum, team);

        Solution solution = FindOrSolve(target, setUp, figures);
        var model = new FieldModel(Box, Distribution, solution.GaussianPower, team);
        try
        {
            CheckLowestDensity(model.Map);
            new SolverVerdict(this, model, solution.Report, target, team).Deliver(messages, figures);
            return model;
        }
        catch
        {
            model.Dispose();
            throw;
        }
    }

    /// <summary>The same solver, with its distribution settled for the spectrum.</summary>
    public FieldSolver WithItsTail(GridSpectrum spectrum, SetUp setUp, bool quietly = false) =>
        Tail is null ? this : this with { Distribution = Tail.Choose(this, spectrum, setUp, quietly), Tail = null };

    /// <summary>The spectrum that the grid must have. It passes to the caller.</summary>
    public Octant TargetOf(GridSpectrum spectrum, Team team)
    {
        Octant target = spectrum.OnGrid(AliasOrder ?? 0, team);
        try
        {
            if (OnlyToNyquist)
                TableTarget.MakeUpForWindow(target, InterpolationOrder, team);
            CheckVariance(Box.Variance(target, team));
            return target;
        }
        catch
        {
            target.Dispose();
            throw;
        }
    }

    private Solution FindOrSolve(Octant target, SetUp setUp, OrderedDictionary<string, object> figures)
    {
        if (setUp.Cache is not { } cache || Distribution is GaussianDistribution)
            return Problem.Solve(target, setUp.Team);
        string key = cache.KeyOf(Problem, target);
        Solution? solution = cache.Find(key, Box.Shape);
        figures["cached"] = solution is not null;
        if (solution is null)
        {
            solution = Problem.Solve(target, setUp.Team);
            cache.Store(key, solution);
        }

        return solution;
    }

    private void CheckVariance(double variance)
    {
        FormattableString fact = $"The spectrum gives cells a variance of {variance:G3}";
        if (variance is not (> LeastVariance and < GreatestVariance))
            throw Refusal.Of("spectrum", $"{fact}, which cannot be simulated. Check its units, bias and smoothing, and grid.box.");
        if (Distribution is DensityDistribution family && variance > family.GreatestVariance)
        {
            FormattableString limit = $"a positive density of this kind cannot pass {family.GreatestVariance:G3}";
            throw Refusal.Of("distribution.kind", $"{fact}, but {limit}. Use larger cells, smoothing, or a more skewed distribution.");
        }
    }

    private void CheckLowestDensity(LocalMap map)
    {
        const double Lowest = -1 - 1e-6;
        if (InterpolationOrder > 0 && map.Lowest < Lowest)
        {
            const string Remedy = "Set catalogue.clip = true to cut the distribution off there, or choose a more skewed one.";
            FormattableString share = $"At a variance of {map.Moments.Variance:G3}, {100 * map.ShareBelow(Lowest):G2}% of this field";
            throw Refusal.Of("catalogue", $"{share} is below δ = −1, where no objects can be drawn. {Remedy}");
        }
    }
}
