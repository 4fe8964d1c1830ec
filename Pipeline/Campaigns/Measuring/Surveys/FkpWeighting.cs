using static System.FormattableString;

namespace CovFlow.Campaigns;

/// <summary>Chooses the FKP weights and n̄ of a survey's objects. Galaxies and randoms always get their weights by the same rule.</summary>
internal sealed class FkpWeighting
{
    private readonly TracedSurvey? traced;
    private readonly bool bothHaveDensities, randomsHaveDensities;

    /// <param name="given">p_fkp, if the user or a campaign gave it.</param>
    public FkpWeighting(SurveyFile data, SurveyFile randoms, TracedSurvey? traced, double? given, List<CampaignMessage> messages)
    {
        (this.traced, randomsHaveDensities) = (traced, randoms.HasDensities);
        bothHaveDensities = data.HasDensities && randoms.HasDensities;
        if (!randoms.HasDensities && traced is null)
        {
            throw new InputException($"{randoms.Path} has no column NZ, and working n̄ out needs at least {RandomsFootprint.FewestRandoms} "
                + "randoms over a range of redshifts. Give more, or add the column.");
        }

        bool canCompute = bothHaveDensities || traced is not null || given == 0;
        bool bothHaveWeights = data.HasFkpWeights && randoms.HasFkpWeights;
        if (!canCompute && !bothHaveWeights)
        {
            throw new InputException($"{data.Path} has no column NZ, and the randoms are too few to give n̄ for its FKP weights. "
                + "Add the column, give more randoms, or set survey_power.p_fkp = 0.");
        }

        bool usesOwnWeights = bothHaveWeights && (given is null || !canCompute);
        Power = usesOwnWeights ? null : given ?? new SurveyPowerSettings().PFkp;
        messages.Add(CampaignMessage.Note($"{Description}"));
        if (usesOwnWeights && given is not null)
            messages.Add(CampaignMessage.Warning($"p_fkp = {given} is not used: the randoms are too few to give n̄ for {data.Path}."));
        if (given is null && data.HasFkpWeights != randoms.HasFkpWeights)
            messages.Add(CampaignMessage.Warning($"Only {(data.HasFkpWeights ? data : randoms).Path} has FKP weights. They are not used."));
    }

    /// <summary>P in 1/(1 + n̄P); null where the files' own weights are used.</summary>
    public double? Power { get; }

    public string Description
    {
        get
        {
            const string Traced = "worked out from the randoms, scaled to the galaxies' count";
            string weights = Power switch
            {
                null => "The FKP weights are the files' own.",
                0 => "There are no FKP weights, since p_fkp = 0.",
                _ => Invariant($"The FKP weights are 1/(1 + nbar p_fkp), with p_fkp = {Power} and nbar ")
                    + (bothHaveDensities ? "from the files' columns." : $"{Traced}."),
            };
            return $"{weights} The normalisation has nbar {(randomsHaveDensities ? "from the randoms' column" : Traced)}.";
        }
    }

    public double WeightOf(in SurveyObject item) => Power switch
    {
        null => item.FkpWeight,
        0 => 1,
        { } power => 1 / (1 + (power * (bothHaveDensities ? item.Density : traced!.At(item)))),
    };

    public double DensityOf(in SurveyObject random) => randomsHaveDensities ? random.Density : traced!.At(random);
}
