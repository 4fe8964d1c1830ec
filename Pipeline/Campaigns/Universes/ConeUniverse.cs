namespace CovFlow.Campaigns;

/// <summary>A light cone cut from a box, round an observer at its centre (Baratta et al. 2020, §3.2).</summary>
internal sealed class ConeUniverse : Universe
{
    /// <summary>Objects are sampled this many rms shifts beyond the cone's ends, since they may move into it.</summary>
    private const double MarginSigmas = 6;

    private readonly FlowSetUp? flow;
    private readonly double margin;
    private readonly Survey survey;
    private readonly ConeEvolution evolution;

    public ConeUniverse(CampaignSettings settings, LightConeSettings cone, List<CampaignMessage> messages)
        : base(settings)
    {
        if (settings.Redshift is { } redshift)
            throw Refusal.Of("redshift", $"redshift = {redshift} has no meaning for a light cone, which spans z_min to z_max. Remove it.");
        survey = SurveyInput.Read(settings, cone, settings.Cosmology.ToModel(), messages);
        IReadOnlyList<double> edges = settings.AngularPower.ZEdges ?? [cone.ZMin, cone.ZMax];
        Sky = SkyMaps.For(settings.AngularPower, edges, (int)NyquistEll, survey.Mask);
        CheckObjects(edges, cone.Nz is null ? "catalogue.density" : "light_cone.nz");
        evolution = new ConeEvolution(settings, cone, survey, messages);
        if (settings.Velocities is { } velocities)
        {
            flow = new FlowSetUp(this, velocities, settings.Spectrum.Bias * evolution.ReferenceBias, messages);
            margin = MarginSigmas * flow.RoughShift * Math.Max(flow.Amplitude(cone.ZMin), flow.Amplitude(cone.ZMax));
        }

        if (2 * (survey.Far + margin) > Box.Length)
        {
            string fringe = margin > 0 ? FormattableString.Invariant($", and takes in moving objects from {margin:F0} further") : "";
            throw Refusal.Of(
                "grid.box",
                $"grid.box = {Box.Length} cannot hold the cone, which reaches {survey.Far:F1} Mpc/h from the centre{fringe}. It needs a box of at least {Math.Ceiling(2 * (survey.Far + margin))} Mpc/h.");
        }
    }

    public override InputSpectrum Input => evolution.Reference;

    public override double MeanObjects => survey.Objects;

    public override SkyMaps Sky { get; }

    /// <summary>ℓ_N: the grid's Nyquist frequency, seen from the middle of the cone.</summary>
    private double NyquistEll => Box.Nyquist * survey.Distances.At((survey.ZMin + survey.ZMax) / 2);

    private int TheoryLmax => AngularPower.TheoryLmax(Sky.Bands.Lmax, survey.Mask is not null);

    /// <summary>The greatest |k|/k_f in the predictions: twice Nyquist, and up to twice that for ℓ beyond ℓ_N.</summary>
    private int Reach => (int)(Box.Size * Math.Clamp(0.75 * TheoryLmax / NyquistEll, 1, 2));

    public override void Reserve(WorkspacePlan plan)
    {
        base.Reserve(plan);
        evolution.Reserve(plan);
        flow?.Reserve(plan);
        plan.SetUpBytes += BesselTable.BytesFor(TheoryLmax, Reach * Box.Fundamental * survey.Far)
            + ((long)evolution.Anchors.Count * Reach * Reach * sizeof(double));
    }

    public override Generator Prepare(SetUp setUp)
    {
        var (model, power, stages) = evolution.Prepare(setUp, field => PowerBySquare.Of(field.FieldPower, InterpolationOrder, Reach));
        var cone = new ConeTheory(survey, Reach, power, evolution.Table);
        Velocities? velocities = null;
        if (flow is not null)
        {
            (velocities, Octant divergence, _) = flow.Prepare(setUp, model, FlowByDistance(flow));
            double[] coherence =
            [
                .. RadialBins.Average(model.GaussianPower, setUp.Team)
                    .Zip(RadialBins.Average(model.FieldPower, setUp.Team), (own, whole) => Math.Sqrt(model.Map.Slope * own / whole)),
            ];
            cone = cone with { Flow = new(PowerBySquare.Of(divergence, 2, Reach), coherence, flow.Amplitude) };
        }

        var rates = new ConeRates(survey, Box, InterpolationOrder, margin);
        return new(new Theory(model, setUp.TableRows(Input.Spectrum), InterpolationOrder, 0) { Cone = cone }, stages,
            SamplingStages(rates, velocities, new ConeObjects(survey, rates, Box)));
    }

    /// <summary>aHfD against distance, over its value at the reference redshift.</summary>
    private ChebyshevSeries FlowByDistance(FlowSetUp of)
    {
        Cosmology cosmology = Settings.Cosmology.ToModel();
        return new(
            r => survey.Distances.RedshiftAt(r) is var z
                ? of.Amplitude(z) * cosmology.ComovingHubbleRate(z) / cosmology.ComovingHubbleRate(Input.Redshift)
                : 0,
            Math.Max(0, survey.Near - margin),
            survey.Far + margin);
    }

    private void CheckObjects(IReadOnlyList<double> edges, string key)
    {
        var points = survey.Quadrature(double.PositiveInfinity, edges);
        SettingsRules.CheckObjects(
            key, $"{key}", survey.Objects, Box.CellVolume * points.Max(point => survey.Selection.Density(point.Redshift)));
        foreach (var (low, high) in edges.Zip(edges.Skip(1)))
        {
            double share =
                points.Sum(point => point.Objects * survey.ShareIn(low, high, point.Redshift)) / points.Sum(point => point.Objects);
            SettingsRules.CheckObjects("angular_power.z_edges", $"The bin from z = {low} to {high}", share * survey.Objects, 0);
        }
    }
}
