namespace CovFlow.Campaigns;

/// <summary>Turns the <c>[light_cone]</c> section into a survey.</summary>
internal static class SurveyInput
{
    public static Survey Read(CampaignSettings settings, LightConeSettings cone, List<CampaignMessage> messages)
    {
        Cosmology cosmology = settings.Cosmology.ToModel();
        var distances = new Distances(cosmology);
        double? density = settings.Catalogue?.Density;
        var survey = new Survey(distances, cone.ZMin, cone.ZMax, RadialSelection.Uniform(density ?? 0), cone.PhotoZ, Mask: null);
        if (cone.Nz is not null)
        {
            survey = survey with { Selection = ReadSelection(cone, cone.Nz, isShape: density is not null, distances, cosmology, messages) };
            if (!(survey.Objects > 0))
                throw Refusal.Of("light_cone.nz", $"{cone.Nz} has no objects between z = {cone.ZMin} and {cone.ZMax}.");
            if (density is { } mean)
                survey = survey.WithMeanDensity(mean);
        }

        survey = survey with { Mask = cone.Mask is null ? null : HealpixFile.ReadMask(cone.Mask, messages, cone.MaskColumn) };
        if (cone.Randoms is not null && (cone.Mask is null || cone.Nz is null))
            survey = WithRandoms(survey, cone, RandomsFootprint.Of(cone.Randoms, cone.ZMin, cone.ZMax, cosmology), density, messages);
        double skyShare = survey.Mask?.Mean ?? 1;
        FormattableString sky = $"{survey.ObjectsASquareDegree:G4} objects a square degree on {100 * skyShare:G3}% of the sky";
        messages.Add(CampaignMessage.Note(
            $"The cone runs from {survey.Near:F0} to {survey.Far:F0} Mpc/h, with {sky}: {survey.Objects:G3} in all."));
        return survey;
    }

    /// <summary>b(z), which is 1 without a table.</summary>
    public static Func<double, double> ReadBias(LightConeSettings cone, List<CampaignMessage> messages)
    {
        if (cone.Bz is null)
            return _ => 1;
        RedshiftTable table = RedshiftTables.ReadBias(cone.Bz, cone.BzColumn, messages);
        if (table.Corners[0] > cone.ZMin || table.Corners[^1] < cone.ZMax)
        {
            FormattableString range = $"{cone.Bz} covers z = {table.Corners[0]} to {table.Corners[^1]}";
            throw Refusal.Of("light_cone.bz", $"{range}, but the cone runs from {cone.ZMin} to {cone.ZMax}. Extend the table.");
        }
        return table.Values.All(bias => bias > 0)
            ? z => table.At(Math.Clamp(z, cone.ZMin, cone.ZMax))
            : throw Refusal.Of("light_cone.bz", $"{cone.Bz} has a bias of 0. It must be positive.");
    }

    /// <summary>The randoms give whichever of the mask and n(z) the survey lacks.</summary>
    private static Survey WithRandoms(
        Survey survey, LightConeSettings cone, RandomsFootprint randoms, double? density, List<CampaignMessage> messages)
    {
        messages.AddRange([.. randoms.Messages.Except(messages)]);
        survey = survey with { Mask = survey.Mask ?? randoms.Mask };
        if (cone.Nz is not null)
            return survey;
        survey = survey with { Selection = randoms.Selection };
        if (!randoms.HasAmplitude)
        {
            const string Remedy = "Give the galaxies' density, or a table as nz.";
            return survey.WithMeanDensity(density ?? throw Refusal.Of(
                "light_cone.randoms", $"{cone.Randoms} has no column NZ or NX, so it gives only the shape of n(z). {Remedy}"));
        }

        if (density is not { } mean)
            return survey;
        messages.Add(CampaignMessage.Note($"density = {mean} sets the number of objects, in place of the column of n̄ in {cone.Randoms}."));
        return survey.WithMeanDensity(mean);
    }

    private static RadialSelection ReadSelection(
        LightConeSettings cone, string path, bool isShape, Distances distances, Cosmology cosmology, List<CampaignMessage> messages)
    {
        // The default gives way to a header.
        CountBasis? chosen = cone.NzUnits switch
        {
            NzUnits.Comoving => CountBasis.Volume,
            NzUnits.PerSquareArcminute => CountBasis.SquareArcminute,
            _ => null,
        };
        var (table, isComoving) = RedshiftTables.ReadCounts(path, cone.NzColumn, chosen, isShape, messages);
        if (table.Corners[0] > cone.ZMin || table.Corners[^1] < cone.ZMax)
            messages.Add(CampaignMessage.Warning(
                $"{path} covers only z = {table.Corners[0]} to {table.Corners[^1]}. The cone is empty outside that."));

        return isComoving ? RadialSelection.OfDensities(table) : RadialSelection.OfCounts(table, cosmology, distances, cone.ZMax);
    }
}
