using System.Text.Json.Nodes;
using static System.FormattableString;

namespace CovFlow.Campaigns;

/// <summary>How far a campaign's kind of mock is known to give the real universe's covariance, by docs/validation.md.</summary>
internal sealed class Trust(JsonObject run)
{
    /// <summary>The cells with which gravity's tail is validated, in Mpc/h.</summary>
    private const double FinestCell = 4, CoarsestCell = 6;

    /// <summary>The particle mesh is validated up to k = 0.5 h/Mpc with 5 Mpc/h between particles.</summary>
    private const double ParticleMeshReach = 0.5 * 5, ValidatedK = 0.5;

    private const int ValidatedSteps = 8, ValidatedForceMesh = 2;

    private static readonly string[] ValidatedStatistics = [FieldPower.Key, CataloguePower.Key, Multipoles.Key, SurveyPower.Key];

    private readonly JsonNode? settings = run["settings"], model = run["model"];

    public Finding Judge()
    {
        if (Is("modes", "fixed_amplitude", "true") || Is("modes", "paired", "true"))
            return new(Grade.Bad, "No", "Fixed or paired modes give a precise mean, and no covariance. Leave out [modes] for one.");
        if (settings?["lagrangian"]?["initial"] is not null)
            return new(Grade.Bad, "No", "Every realisation starts from the same field, so there is no cosmic variance.");
        Finding finding = OfTheKind();
        return finding with { Reason = string.Join(' ', [finding.Reason, .. Limits()]) };
    }

    private Finding OfTheKind()
    {
        if (JsonNumbers.Of(model?["trusted_k"]) is > 0 and var trusted)
        {
            return new(Grade.Doubtful, Invariant($"Only below k = {trusted:G2} h/Mpc"),
                "At higher k its variance is off gravity's by over a factor of two. The warning below names the setting to use.");
        }

        if (settings?["lagrangian"] is not null && settings["tracers"] is JsonArray tracers)
            return OfGalaxies(tracers.Count);
        if (Is("lagrangian", "scheme", "pm"))
            return OfParticleMesh();
        if (Is("distribution", "kind", "gravity"))
            return OfGravitysTail();
        if (JsonNumbers.Of(model?["checked_k"]) is > 0 and var reach)
        {
            return new(Grade.Doubtful, "Roughly", Invariant(
                $"A rough check finds its variance within a factor of two of gravity's up to k = {reach:G2} h/Mpc. ")
                + "For a closer one, set distribution.kind = \"gravity\" or lagrangian.scheme = \"pm\".");
        }

        return new(Grade.Doubtful, "Not checked", "This campaign's variance has not been compared with gravity's, and may be far from it.");
    }

    private Finding OfGalaxies(int tracers)
    {
        JsonNode?[] fits = [.. model?[FitPanels.Key] as JsonArray ?? []];
        if (fits.Length < tracers)
        {
            return new(Grade.Doubtful, "On large scales",
                "Galaxies with a given bias follow Kaiser's multipoles there. On small scales they are like your sample only if "
                + "their settings come from a fit to it.");
        }

        if (Is("solver", "allow_mismatch", "true"))
            return new(Grade.Doubtful, "If the fit is good", "solver.allow_mismatch lets a poor fit pass, so look at its residuals below.");
        double reach = fits.Min(fit => JsonNumbers.List(fit?["k"]).DefaultIfEmpty().Max());
        return new(Grade.Good, Invariant($"Yes, up to k = {reach:G2} h/Mpc"),
            "The galaxies are fitted to your multipoles that far. Such mocks have the variance of DESI's and BOSS's to about 25%.");
    }

    private Finding OfParticleMesh()
    {
        JsonNode? scheme = settings?["lagrangian"];
        if (JsonNumbers.Of(scheme?["steps"]) < ValidatedSteps || JsonNumbers.Of(scheme?["force_mesh"]) < ValidatedForceMesh)
            return new(Grade.Doubtful, "On large scales", "The particle mesh has fewer steps or a coarser force mesh than were validated.");
        double reach = Math.Min(ValidatedK, ParticleMeshReach / GridSettingsIn.Cell(settings));
        return new(Grade.Good, Invariant($"Yes, up to k = {reach:G2} h/Mpc"),
            "The particle mesh has the variance of N-body runs on large scales, and about 25% less at that k. "
            + "It is validated in real space.");
    }

    private Finding OfGravitysTail()
    {
        const string Basis = "For matter in real space, gravity's tail gives the variance of N-body runs to about 30%.";
        double cell = GridSettingsIn.Cell(settings);
        if (cell is not (>= FinestCell and <= CoarsestCell))
        {
            return new(Grade.Doubtful, "Probably",
                Invariant($"{Basis} That is for cells of {FinestCell} to {CoarsestCell} Mpc/h, and these are {cell:G3}."));
        }

        string answer = IsMatterInABox() ? "Yes, up to k = 0.3 h/Mpc" : "Roughly";
        string further = IsMatterInABox()
            ? "At higher k, objects can be off by 50%."
            : "A bias, velocities and light cones rest on assumptions. For galaxies, fit [[tracers]] with [lagrangian].";
        return new(IsMatterInABox() ? Grade.Good : Grade.Doubtful, answer, $"{Basis} {further}");
    }

    private bool IsMatterInABox() =>
        JsonNumbers.Of(settings?["spectrum"]?["bias"]) == 1
        && ((string[])["tracers", "velocities", "light_cone"]).All(section => settings?[section] is null);

    private IEnumerable<string> Limits()
    {
        string[] others = [.. RunFile.Strings(settings?["statistics"]).Except(ValidatedStatistics)];
        if (others.Length > 0)
            yield return $"Only the covariance of 3-D power spectra is validated, and not that of {string.Join(", ", others)}.";
        yield return "Waves longer than the box add no super-sample covariance.";
    }

    private bool Is(string section, string key, string value) => settings?[section]?[key]?.ToString() == value;
}
