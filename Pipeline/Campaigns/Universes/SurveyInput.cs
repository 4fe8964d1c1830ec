namespace CovFlow.Campaigns;

/// <summary>Turns the <c>[light_cone]</c> section into a survey.</summary>
internal static class SurveyInput
{
    private const double SquareDegreesInASteradian = 180 * 180 / (Math.PI * Math.PI);

    public static Survey Read(CampaignSettings settings, LightConeSettings cone, Cosmology cosmology, List<CampaignMessage> messages)
    {
        if (cone.ZMin >= cone.ZMax)
            throw Refusal.Of("light_cone.z_max", $"light_cone.z_max = {cone.ZMax} must be above z_min = {cone.ZMin}.");
        var distances = new Distances(cosmology);
        double? density = settings.Catalogue?.Density;
        var survey = new Survey(distances, cone.ZMin, cone.ZMax, new(_ => density ?? 0, [], IsUniform: true), cone.PhotoZ, Mask: null);
        if (cone.Nz is not null)
        {
            double uniform = survey.Objects;
            survey = survey with { Selection = ReadSelection(cone, cone.Nz, distances, cosmology, messages) };
            if (!(survey.Objects > 0))
                throw Refusal.Of("light_cone.nz", $"{cone.Nz} has no objects between z = {cone.ZMin} and {cone.ZMax}.");
            var (shape, scale) = (survey.Selection, density is null ? 1 : uniform / survey.Objects);
            survey = survey with { Selection = shape with { Density = z => scale * shape.Density(z) } };
        }
        else if (density is null)
        {
            throw Refusal.Of("light_cone", $"A light cone needs objects. Add [catalogue] with their density, or a table as light_cone.nz.");
        }

        double perSquareDegree = survey.Objects / (4 * Math.PI * SquareDegreesInASteradian);
        survey = survey with { Mask = cone.Mask is null ? null : HealpixFile.ReadMask(cone.Mask, messages) };
        messages.Add(CampaignMessage.Note(
            $"The cone runs from {survey.Near:F0} to {survey.Far:F0} Mpc/h, with {perSquareDegree:G4} objects a square degree on {100 * (survey.Mask?.Mean ?? 1):G3}% of the sky: {survey.Objects:G3} in all."));
        return survey;
    }

    /// <summary>b(z), which is 1 without a table.</summary>
    public static Func<double, double> ReadBias(LightConeSettings cone, List<CampaignMessage> messages)
    {
        if (cone.Bz is null)
            return _ => 1;
        RedshiftTable table = RedshiftTables.Read(cone.Bz, "b", perBin: false, messages);
        if (table.Corners[0] > cone.ZMin || table.Corners[^1] < cone.ZMax)
            throw Refusal.Of(
                "light_cone.bz",
                $"{cone.Bz} covers z = {table.Corners[0]} to {table.Corners[^1]}, but the cone runs from {cone.ZMin} to {cone.ZMax}. Extend the table.");
        return table.Values.All(bias => bias > 0)
            ? z => table.At(Math.Clamp(z, cone.ZMin, cone.ZMax))
            : throw Refusal.Of("light_cone.bz", $"{cone.Bz} has a bias of 0. It must be positive.");
    }

    private static RadialSelection ReadSelection(
        LightConeSettings cone, string path, Distances distances, Cosmology cosmology, List<CampaignMessage> messages)
    {
        bool isComoving = cone.NzUnits == NzUnits.Comoving;
        RedshiftTable table = RedshiftTables.Read(path, "n", perBin: !isComoving, messages);
        if (table.Corners[0] > cone.ZMin || table.Corners[^1] < cone.ZMax)
            messages.Add(CampaignMessage.Warning(
                $"{path} covers only z = {table.Corners[0]} to {table.Corners[^1]}. The cone is empty outside that."));

        // dV = r² c dz/H a steradian. A table that stays above 0 at the observer would give an endless density there.
        double nearest = distances.At(cone.ZMax) / 200;
        return new(isComoving
            ? table.At
            : z => table.At(z) * SquareDegreesInASteradian * cosmology.Expansion(1 / (1 + z)) / Distances.HubbleLength
                / Math.Pow(Math.Max(nearest, distances.At(z)), 2), table.Corners);
    }
}
