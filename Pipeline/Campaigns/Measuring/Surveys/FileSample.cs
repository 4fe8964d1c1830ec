namespace CovFlow.Campaigns;

/// <summary>A user's galaxies and randoms, for the estimator.</summary>
/// <param name="Density">The traced survey, with the P that comes nearest to the weights.</param>
internal sealed record FileSample(
    Tracer Tracer, SurveyFile Data, SurveyFile Randoms, FkpWeighting Weighting, TracedSurvey? Traced, SurveyDensity? Density,
    Bounds Bounds, List<CampaignMessage> Messages) : ISurveySample
{
    /// <summary>The mean relative change of an FKP weight that rounding does not explain.</summary>
    private const double NoticeableChange = 0.01;

    public CancellationToken Cancellation { get; init; }

    /// <summary>∫ (n̄w)² d³x of the traced survey over the estimator's I, once the randoms have been sent.</summary>
    public double WindowScale { get; private set; }

    public SurveySums SendGalaxies(Realisation realisation, IObjectSink sink) => Send(Data, sink, realisation.Team, (_, _) => { });

    public SurveySums SendRandoms(SurveyMesh mesh, IObjectSink sink, Team team)
    {
        double norm = 0, tracedNorm = 0;
        SurveySums sums = Send(Randoms, sink, team, (item, fkp) =>
        {
            double weight = item.Weight * fkp * fkp;
            norm += Weighting.DensityOf(item) * weight;
            tracedNorm += (Traced?.Around(item) ?? 0) * weight;
        });
        if (!(norm > 0))
            throw new InputException($"{Randoms.Path}: n̄ or the FKP weight is 0 for every random, so the power has no normalisation.");

        WindowScale = tracedNorm / norm;
        return sums with { Norm = norm };
    }

    /// <param name="visit">Is given each object and its FKP weight.</param>
    private SurveySums Send(SurveyFile file, IObjectSink sink, Team team, Action<SurveyObject, double> visit)
    {
        var batch = new SortedBatch(Bounds, sink);
        double count = 0, squares = 0, fkpTotal = 0, change = 0;
        file.ForEach(Add, Cancellation);
        batch.Flush(team);
        if (file == Data && file.HasFkpWeights && change > NoticeableChange * fkpTotal)
        {
            FormattableString fault = $"differ from those for p_fkp = {Weighting.Power} by {100 * change / fkpTotal:G2}% on average";
            Messages.Add(CampaignMessage.Warning($"The FKP weights in {file.Path} are not used, and {fault}."));
        }

        return new(count, Tracer.Noise == NoiseModel.None ? 0 : squares, Norm: 0);

        void Add(SurveyObject item)
        {
            double fkp = Weighting.WeightOf(item), weight = item.Weight * fkp;
            count += item.Weight;
            squares += weight * weight;
            fkpTotal += fkp;
            change += Math.Abs(fkp - item.FkpWeight);
            visit(item, fkp);
            batch.Add(item.Place, weight, team);
        }
    }
}
