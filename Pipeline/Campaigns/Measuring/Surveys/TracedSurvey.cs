namespace CovFlow.Campaigns;

/// <summary>n̄ as the randoms trace it, as a mask times one n(z), scaled to the galaxies' total weight.</summary>
internal sealed class TracedSurvey
{
    /// <summary>In redshift. It keeps the first and last random inside the range, whatever the rounding.</summary>
    private const double Slack = 1e-7;

    /// <summary>As a share of the distance. A thinner shell has no n(z) to speak of.</summary>
    private const double LeastDepth = 1e-3;

    private readonly SkyMask depth;
    private readonly SurveyDensity density;

    private TracedSurvey(Survey survey, SkyMask depth) => (Survey, this.depth, density) = (survey, depth, new(survey, fkpPower: 0));

    public Survey Survey { get; }

    /// <summary>Null if the randoms are too few, or all at one distance.</summary>
    public static TracedSurvey? Of(
        SurveyFile file, SurveyCensus randoms, double galaxies, Distances distances, List<CampaignMessage> messages)
    {
        if (randoms.Count < RandomsFootprint.FewestRandoms || randoms.Far - randoms.Near < LeastDepth * randoms.Far)
            return null;
        double zMin = Math.Max(0, distances.RedshiftAt(randoms.Near) - Slack), zMax = distances.RedshiftAt(randoms.Far) + Slack;
        var footprint = RandomsFootprint.ForData(file.Path, zMin, zMax, distances, file.Options);
        messages.AddRange([.. footprint.Messages.Except(messages)]);
        var survey = new Survey(distances, zMin, zMax, footprint.Selection, PhotoZ: 0, footprint.Mask);
        return new(survey with { Selection = survey.Selection.Scaled(galaxies / survey.Objects) }, footprint.Depth!);
    }

    /// <summary>The P for which a multiple of 1/(1 + n̄P) follows a file's FKP weights, from a line through 1/w against n̄.</summary>
    public double FkpPowerOf(SurveyCensus randoms)
    {
        const double LeastIntercept = 1e-3;
        var shells = randoms.Shells.Select(shell => (X: density.AtDistance(shell.Distance), Y: shell.InverseFkp, shell.Weight)).ToArray();
        double meanX = shells.Sum(shell => shell.Weight * shell.X) / randoms.Weight;
        double meanY = shells.Sum(shell => shell.Weight * shell.Y) / randoms.Weight;
        double slope = shells.Sum(shell => shell.Weight * (shell.X - meanX) * (shell.Y - meanY))
            / shells.Sum(shell => shell.Weight * (shell.X - meanX) * (shell.X - meanX));
        return slope > 0 && double.IsFinite(slope) ? slope / Math.Max(meanY - (slope * meanX), LeastIntercept * meanY) : 0;
    }

    /// <summary>n̄ where an object stands.</summary>
    public double At(in SurveyObject item) => density.AtDistance(item.Distance) * depth.Completeness[item.PixelOn(depth.Grid)];

    /// <summary>n̄ averaged over the object's pixel, which is less on the footprint's edge.</summary>
    public double Around(in SurveyObject item) => density.AtDistance(item.Distance) * Survey.Mask!.Completeness[item.PixelOn(depth.Grid)];
}
