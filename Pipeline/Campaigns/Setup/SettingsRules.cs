namespace CovFlow.Campaigns;

/// <summary>The rules that tie one setting to another.</summary>
internal static class SettingsRules
{
    private const double FewestObjects = 20, MostObjectsInACell = 1e6;

    public static void Check(CampaignSettings settings)
    {
        if (settings.Cosmology.OmegaB >= settings.Cosmology.OmegaM)
            throw Refusal.Of("cosmology.omega_b", $"cosmology.omega_b = {settings.Cosmology.OmegaB} must be below omega_m = {settings.Cosmology.OmegaM}, which includes it.");
        if (settings.Cosmology.W0 + settings.Cosmology.Wa >= 0)
            throw Refusal.Of("cosmology.wa", $"w0 + wa = {settings.Cosmology.W0 + settings.Cosmology.Wa} must be negative, or there is no era of matter to grow from.");
        if (settings.Catalogue is { } catalogue)
            CheckCatalogue(settings, catalogue);
        else if (settings.Output.Catalogues > 0)
            throw Refusal.Of("output.catalogues", $"output.catalogues = {settings.Output.Catalogues}, but there are no objects. Add a [catalogue] section.");
    }

    private static void CheckCatalogue(CampaignSettings settings, CatalogueSettings catalogue)
    {
        var box = new Box(settings.Grid.Size, settings.Grid.Box);
        double objects = catalogue.Density * box.Volume, inACell = catalogue.Density * box.CellVolume;
        if (objects < FewestObjects)
            throw Refusal.Of("catalogue.density", $"catalogue.density = {catalogue.Density} gives {objects:G3} objects in the box, too few to measure. It is in (h/Mpc)³; raise it.");
        if (inACell > MostObjectsInACell)
            throw Refusal.Of("catalogue.density", $"catalogue.density = {catalogue.Density} gives {inACell:G3} objects a cell (up to {MostObjectsInACell}). It is in (h/Mpc)³; lower it.");
    }
}
