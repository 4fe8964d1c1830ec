namespace CovFlow.Mocks;

/// <summary>What an observer sees between two redshifts (Baratta et al. 2020, §3.2).</summary>
internal sealed class LightCone : Geometry
{
    /// <summary>Objects are sampled this many rms shifts beyond the cone's ends, since they may move into it.</summary>
    private const double MarginSigmas = 6;

    /// <summary>
    /// The same for galaxies. It need not fit the box, and one that moves further is only a little less likely to be kept.
    /// </summary>
    private const double MovedMarginSigmas = 5;

    private static readonly Feature Cone = new("light_cone");

    private static readonly Feature TableEnds =
        new("light_cone_nz_ends", 2, "moving objects now cross the cone's ends both ways where the table of n(z) stops near them");

    private readonly Survey survey;

    /// <summary>The widest that a tracer has asked for while the mock was made.</summary>
    private double widestMargin;

    /// <param name="densityKey">The setting that gives the number of objects, for messages.</param>
    /// <param name="mayMissBins">One of several tracers need not have objects in every bin of redshift.</param>
    public LightCone(Viewpoint view, Survey survey, SkyMaps sky, string densityKey, bool mayMissBins = false)
        : base(view.Box)
    {
        (View, this.survey) = (view, survey);
        Sky = sky with { EmptyBins = CheckBins(sky.Maps.Edges, densityKey, mayMissBins) };
    }

    /// <summary>Whether any tracer has a mask. The predictions of all must reach equally far.</summary>
    public bool AllowsForAMask { get; init; }

    public override IReadOnlyList<Feature> Features => survey.Moving(widestMargin).ContinuesTable ? [Cone, TableEnds] : [Cone];

    public Viewpoint View { get; }

    /// <summary>The objects' mean density, as they are seen.</summary>
    public Survey Survey => survey.Moving(widestMargin);

    public override double Volume => survey.Volume;

    public double MeanRedshift => survey.MeanRedshift();

    public override SkyMaps Sky { get; }

    public double ZMin => survey.ZMin;

    public double ZMax => survey.ZMax;

    /// <summary>The greatest |k|/k_f in the predictions: twice Nyquist, and up to twice that for ℓ beyond ℓ_N.</summary>
    public int Reach => (int)(Box.Shape.Longest * Math.Clamp(0.75 * TheoryLmax / NyquistEll(Box, survey), 1, 2));

    private int TheoryLmax => AngularPower.TheoryLmax(Sky.Bands.Lmax, AllowsForAMask || survey.Mask is not null);

    /// <summary>ℓ_N: the grid's Nyquist frequency, seen from the middle of the cone.</summary>
    public static double NyquistEll(Box box, Survey survey) => box.Nyquist * survey.Distances.At((survey.ZMin + survey.ZMax) / 2);

    public override double MeanObjects(Tracer tracer) => survey.Objects;

    public override double MarginFor(Func<double, double> rmsShiftAt)
    {
        double margin = MarginSigmas * Math.Max(rmsShiftAt(ZMin), rmsShiftAt(ZMax));
        widestMargin = Math.Max(widestMargin, margin);
        ConePlacement.RequireRoom(View, survey, margin);
        return margin;
    }

    public override RadialFunction ByDistance(Func<double, double> function, double margin)
    {
        double nearest = Math.Max(0, survey.Near - margin), furthest = survey.Far + margin;
        return new(new ChebyshevSeries(distance => function(survey.Distances.RedshiftAt(distance)), nearest, furthest), View.Observer);
    }

    /// <summary>
    /// A function of redshift on the nodes. Those outside the cone, whose objects may enter it, take the nearer edge's value.
    /// </summary>
    public RadialTable OnNodes(Func<double, double> function)
    {
        double near = survey.Near, far = survey.Far, atNear = function(ZMin), atFar = function(ZMax);
        return new(View, At);

        double At(double distance)
        {
            if (distance <= near)
                return atNear;
            return distance >= far ? atFar : function(survey.Distances.RedshiftAt(distance));
        }
    }

    public override Selection Select(Tracer tracer, int interpolationOrder, double margin, Recipe recipe)
    {
        Survey seen = survey.Moving(margin);
        return Observe(tracer, seen, margin, () => new ConeRates(seen, View, interpolationOrder, margin), recipe);
    }

    public override Selection SelectMoved(Tracer tracer, double rmsShift, Recipe recipe)
    {
        double margin = MovedMarginSigmas * rmsShift;
        return Observe(tracer, survey, margin, () => new ConeRates(survey, View, order: 1, margin, isByObservedRedshift: true), recipe);
    }

    public override IReadOnlyList<IStep> ObserveParticles(Tracer tracer, double rmsShift, Recipe recipe) =>
        SelectMoved(tracer, rmsShift, recipe).Observation;

    public override void AddTo(Recipe recipe)
    {
        Survey seen = Survey;
        recipe.SetUpBytes += BesselTable.BytesFor(TheoryLmax, Reach * Box.Fundamental * (seen.Far + seen.Margin));
        recipe.Later(setUp =>
        {
            Theory theory = setUp.Theory;
            var cone = new ConeTheory(seen, Reach, theory.Evolution?.Model, theory.Evolution?.Table);
            if (seen.ContinuesTable)
            {
                const string Remedy = "Its last density is continued, so that objects move in as well as out.";
                setUp.Messages.Add(CampaignMessage.Note($"The table of n(z) stops near an end of the cone. {Remedy}"));
            }

            if (theory.Velocities is { } velocities)
            {
                cone = cone with { Velocities = VelocitiesOf(velocities, setUp) };
                setUp.Messages.AddRange(MovingConeLimits.Warnings(seen, Sky.Maps.Edges, cone.Velocities).Select(CampaignMessage.Warning));
            }

            setUp.Theory = theory with { Cone = cone };
        });
    }

    /// <summary>The correlation coefficient of δ with the Gaussian field, whose phases θ has, in each shell.</summary>
    private static double[] Coherence(FieldModel model, Team team)
    {
        double[] gaussian = RadialBins.Average(model.GaussianPower, team), whole = RadialBins.Average(model.FieldPower, team);
        return [.. gaussian.Select((power, shell) => Math.Sqrt(model.Map.Slope * power / whole[shell]))];
    }

    private Selection Observe(Tracer tracer, Survey seen, double margin, Func<ConeRates> makeRates, Recipe recipe)
    {
        recipe.SharedBytes += RadialTable.BytesFor(View);
        Pending<ConeRates> rates = recipe.Later(_ => makeRates());
        return new(recipe.Later<INodeRates>(_ => rates.Value), [new ConeObjects(tracer, seen, rates, margin, View.Observer)]);
    }

    private ConeVelocities VelocitiesOf(VelocityTheory velocities, SetUp setUp) => new(
        PowerByRadius.Of(velocities.Divergence, 2, Reach),
        Coherence(setUp.Theory.Field, setUp.Team),
        velocities.Amplitude,
        Math.Sqrt(VelocityMoments.ShiftVariance(velocities.Divergence, Box, setUp.Team)),
        RandomSpeedsOf(velocities, setUp));

    /// <summary>β is the same all along the cone, while the variance of δ follows the clustering.</summary>
    private RandomSpeeds? RandomSpeedsOf(VelocityTheory velocities, SetUp setUp)
    {
        const int RedshiftSteps = 64;
        double beta = velocities.Beta, uniform = velocities.UniformVariance;
        if (beta + uniform == 0)
            return null;
        Theory theory = setUp.Theory;

        // ⟨(1 + δ)²⟩ − 1, where the field is strongest.
        double variance = velocities.Alpha == 0
            ? 0
            : VelocityMoments.DensityMoment(theory.Field, theory.InterpolationOrder, 1, setUp.Team) - 1;
        if (theory.Evolution?.Model is not { } model)
            return new(velocities.Alpha, beta, _ => variance, uniform);
        double[] amplitudes = [.. model.Spectra.Select(power => Math.Sqrt(power.Sum()))];
        double strongest = MathNet.Numerics.Generate.LinearSpaced(RedshiftSteps + 1, ZMin, ZMax).Max(Strength);
        return new(velocities.Alpha, beta, z => variance * Math.Pow(Strength(survey.Clamp(z)) / strongest, 2), uniform);

        double Strength(double z) => model.Amplitude(z) * amplitudes.Select((amplitude, i) => model.WeightOf(i, z) * amplitude).Sum();
    }

    /// <returns>The bins that are left out.</returns>
    private List<int> CheckBins(IReadOnlyList<double> edges, string densityKey, bool mayMissBins)
    {
        var points = survey.Quadrature(double.PositiveInfinity, edges);
        double densest = points.Max(point => survey.Selection.Density(point.Redshift));
        CheckObjects(densityKey, $"{densityKey}", survey.Objects, Box.CellVolume * densest);
        double total = points.Sum(point => point.Objects);
        List<int> empty = [];
        foreach (var (bin, (low, high)) in edges.Zip(edges.Skip(1)).Index())
        {
            double share = points.Sum(point => point.Objects * survey.ShareIn(low, high, point.Redshift)) / total;
            if (mayMissBins && share * survey.Objects < FewestObjects && empty.Count < edges.Count - 2)
                empty.Add(bin);
            else
                CheckObjects("angular_power.z_edges", $"The bin from z = {low} to {high}", share * survey.Objects, 0);
        }

        return empty;
    }
}
