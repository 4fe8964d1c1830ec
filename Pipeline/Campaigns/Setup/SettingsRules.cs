namespace CovFlow.Campaigns;

/// <summary>The rules that tie one setting to another.</summary>
internal static class SettingsRules
{
    private const double FewestObjects = 20, MostObjectsInACell = 1e6;

    public static void Check(CampaignSettings settings)
    {
        if (settings.Cosmology.OmegaB >= settings.Cosmology.OmegaM)
            throw Refusal.Of("cosmology.omega_b",
                $"cosmology.omega_b = {settings.Cosmology.OmegaB} must be below omega_m = {settings.Cosmology.OmegaM}, which includes it.");
        if (settings.Cosmology.W0 + settings.Cosmology.Wa >= 0)
            throw Refusal.Of("cosmology.wa",
                $"w0 + wa = {settings.Cosmology.W0 + settings.Cosmology.Wa} must be negative, or there is no era of matter to grow from.");
        if (settings is { Catalogue: null, LightCone: null, Lagrangian: null, Output.Catalogues: > 0 })
            throw Refusal.Of("output.catalogues",
                $"output.catalogues = {settings.Output.Catalogues}, but there are no objects. Add a [catalogue] section.");
        if (settings is { Catalogue: null, LightCone: null, Lagrangian: null, Velocities: not null })
            throw Refusal.Of("velocities", $"[velocities] needs objects. Add a [catalogue] section.");
        if (settings is { LightCone: null, Output.Maps: > 0 })
            throw Refusal.Of(
                "output.maps", $"output.maps = {settings.Output.Maps}, but only a light cone has maps. Add a [light_cone] section.");
    }

    public static void CheckObjects(string key, FormattableString cause, double objects, double inACell)
    {
        if (objects < FewestObjects)
            throw Refusal.Of(
                key, $"{cause} gives {objects:G3} objects, too few to measure (at least {FewestObjects}). Densities are in (h/Mpc)³.");
        if (inACell > MostObjectsInACell)
            throw Refusal.Of(key, $"{cause} gives {inACell:G3} objects a cell (up to {MostObjectsInACell}). Densities are in (h/Mpc)³.");
    }
}
