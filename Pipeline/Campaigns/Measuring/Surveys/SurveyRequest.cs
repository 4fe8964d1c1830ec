using System.Globalization;

namespace CovFlow.Campaigns;

/// <summary>How a survey's catalogues are to be measured: as a campaign measures its mocks, or else as the measurement says.</summary>
/// <param name="FkpPower">Null if nothing gives it.</param>
/// <param name="Sides">Those of the box; null if it is to be fitted to the survey.</param>
/// <param name="Grid">The box with the nodes that set the Nyquist limit, if those are given.</param>
internal sealed record SurveyRequest(
    string Randoms, CosmologySettings Cosmology, double ZMin, double ZMax, double? FkpPower, BinSettings? Bins, Sides? Sides, Box? Grid)
{
    public Distances Distances { get; } = new(Cosmology.ToModel());

    public static SurveyRequest Of(Measurement request)
    {
        if (request.Statistics is not (null or [SurveyPower.Key]))
            throw new InputException($"A catalogue with randoms is measured by {SurveyPower.Key} alone. Leave out the other statistics.");
        if (request is not { With: null, Counts: false, Mask: null })
            throw new InputException("A survey is one catalogue with its randoms. Leave out the second file, and the options for maps.");
        return request.Campaign is { } campaign ? OfCampaign(request, campaign) : OfItsOwn(request);
    }

    private static SurveyRequest OfItsOwn(Measurement request)
    {
        CosmologySettings cosmology = request.Cosmology ?? new();
        var cuts = new RedshiftCuts { ZMin = request.ZMin, ZMax = request.ZMax };
        (object? Section, string Key)[] sections =
            [(cosmology, "cosmology"), (cuts, "light_cone"), (request.SurveyPower, "survey_power"), (request.Bins, "bins")];
        foreach (var (section, key) in sections.Where(each => each.Section is not null))
            SettingsValidator.ValidateSection(section!, key);
        double zMin = cuts.ZMin ?? 0, zMax = cuts.ZMax ?? SurveyPositions.HighestRedshift;
        if (zMin >= zMax)
            throw Refusal.Of("light_cone.z_max", $"light_cone.z_max = {zMax} must be above z_min = {zMin}.");
        var (sides, nodes) = MeasuredBox.Of(request);
        Box? grid = sides is { } known && nodes is { } count ? MeasuredBox.WithNodes(known, count) : null;
        return new(request.Randoms!, cosmology, zMin, zMax, request.SurveyPower?.PFkp, request.Bins, sides, grid);
    }

    private static SurveyRequest OfCampaign(Measurement request, CampaignSettings campaign)
    {
        object?[] own =
        [
            request.Box, request.BoxSides, request.Grid, request.CataloguePower.Mesh, request.Cosmology, request.Bins, request.SurveyPower,
            request.ZMin, request.ZMax,
        ];
        if (own.Any(setting => setting is not null))
        {
            throw new InputException("The campaign gives the box, mesh, cosmology, redshift cuts, weights and bins. "
                + "Leave those options out, or change the campaign's own with --set.");
        }

        campaign = CampaignFile.WithoutFits(campaign);
        SettingsValidator.Validate(campaign);
        CombinationRules.Check(campaign);
        LightConeSettings cone = campaign.LightCone
            ?? throw new InputException("The campaign has no [light_cone], so it describes no survey. Measure a box with --box.");
        Box grid = campaign.Grid.IsCellAlone ? new ConeInput(campaign, cone, messages: []).View.Box : campaign.Grid.ToModel();
        int index = IndexOf(request.Tracer, campaign);
        string randoms = request.Randoms ?? RandomsOf(campaign, index, isChosen: request.Tracer is not null);
        return new(randoms, campaign.Cosmology, cone.ZMin, cone.ZMax, campaign.SurveyPower.PFkp, campaign.Bins, grid.Sides, grid);
    }

    private static string RandomsOf(CampaignSettings campaign, int index, bool isChosen)
    {
        if (!isChosen && campaign.Tracers?.DistinctBy(tracer => tracer.Randoms).Count() > 1)
            throw new InputException("The campaign's tracers have different randoms. Choose one with --tracer, or give --randoms.");
        return campaign.Tracers?[index].Randoms ?? campaign.LightCone?.Randoms
            ?? throw new InputException("The campaign names no randoms. Give them with --randoms.");
    }

    private static int IndexOf(string? tracer, CampaignSettings campaign)
    {
        if (tracer is null)
            return 0;
        string[] names = [.. (campaign.Tracers ?? []).Select((each, index) => each.NameAt(index))];
        int found = int.TryParse(tracer, CultureInfo.InvariantCulture, out int number) ? number : Array.IndexOf(names, tracer);
        if (found >= 0 && found < names.Length)
            return found;
        string known = names.Length > 0 ? string.Join(", ", names) : "none";
        throw new InputException($"The campaign has no tracer '{Excerpt.Of(tracer)}'. It has {known}.");
    }
}
