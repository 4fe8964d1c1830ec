using System.Text.Json.Nodes;

namespace CovFlow.Campaigns;

/// <summary>Decides whether a user's objects are moved to redshift space, and with what aH, and says so.</summary>
internal sealed class FileMotion(Measurement request, List<CampaignMessage> messages)
{
    public bool IsWanted => IsAskedFor && !request.IgnoreVelocities;

    private bool IsAskedFor =>
        Measures(Multipoles.Key) || Measures(CorrelationFunction.Key)
        || (Measures(Bispectrum.Key) && request.Bispectrum.RedshiftSpace is true);

    /// <returns>aH in km/s for each Mpc/h; null if the positions are measured as they are.</returns>
    public double? HubbleRateFor(FileObjects objects)
    {
        string path = request.File;
        if (request.IgnoreVelocities)
            return null;
        if (objects.HasVelocities && Measures(Bispectrum.Key) && request.Bispectrum.RedshiftSpace is null)
            messages.Add(CampaignMessage.Note(
                $"{path}: the bispectrum leaves out the velocities, unless bispectrum.redshift_space = true."));
        if (!IsWanted)
            return null;
        if (!objects.HasVelocities)
        {
            messages.Add(CampaignMessage.Note($"{path} has no velocities (a column vz), so its positions are measured as they are."));
            return null;
        }

        var (redshift, cosmology) = Epoch(objects.Header);
        double rate = cosmology.ToModel().ComovingHubbleRate(redshift), shift = objects.RmsVelocity / rate;
        FormattableString epoch = redshift == 0 ? (FormattableString)$"z = 0" : $"z = {redshift} and Ωm = {cosmology.OmegaM}";
        messages.Add(CampaignMessage.Note(
            $"{path}: for redshift space, vz in km/s moves the objects by {shift:G3} Mpc/h rms, at {epoch}."));
        return rate;
    }

    private bool Measures(string statistic) => request.Statistics?.Contains(statistic) is true;

    private (double Redshift, CosmologySettings Cosmology) Epoch(CatalogueHeader header)
    {
        var kept = request is { Redshift: not null, Cosmology: not null } ? null : EpochOfCampaign();
        double? redshift = request.Redshift ?? kept?.Redshift ?? header.Redshift;

        CosmologySettings? stated = header.OmegaM is { } omegaM ? new() { OmegaM = omegaM } : null;

        // Today aH is 100 km/s for each Mpc/h in any cosmology.
        CosmologySettings? cosmology = request.Cosmology ?? kept?.Cosmology ?? stated ?? (redshift == 0 ? new() : null);
        if (redshift is not { } known || cosmology is null)
        {
            throw new InputException(
                $"{request.File} has velocities, and moving its objects to redshift space needs aH. Give --redshift and, unless that is 0, "
                + "--omega-m. If the positions are in redshift space already, or real space is meant, give --ignore-velocities.");
        }

        if (known is not (>= 0 and < double.PositiveInfinity))
            throw new InputException(FormattableString.Invariant($"The redshift is {known}, but must be a number from 0 up."));
        SettingsValidator.ValidateSection(cosmology, "cosmology");
        Compare("the redshift", header.Redshift, known, isGiven: request.Redshift is not null || kept is not null);
        if (known > 0)
            Compare("Ωm", header.OmegaM, cosmology.OmegaM, isGiven: !ReferenceEquals(cosmology, stated));
        return (known, cosmology);
    }

    private void Compare(string name, double? stated, double used, bool isGiven)
    {
        if (!isGiven)
            messages.Add(CampaignMessage.Note($"{request.File}: {name} is {used:G6}, from the header."));
        else if (stated is { } value && Math.Abs(value - used) > 1e-3)
            messages.Add(CampaignMessage.Warning($"{request.File}: the header gives {name} as {value:G6}, but {used:G6} is used."));
    }

    /// <summary>A kept catalogue that still lies in its campaign's folder has these in run.json.</summary>
    private (double Redshift, CosmologySettings Cosmology)? EpochOfCampaign()
    {
        DirectoryInfo? parent = new FileInfo(request.File).Directory;
        DirectoryInfo? catalogues = parent?.Name == "catalogues" ? parent : parent?.Parent;
        if (catalogues is not { Name: "catalogues", Parent: { } folder } || RunFile.Read(folder.FullName) is not { } run)
            return null;
        JsonNode? cosmology = run["settings"]?["cosmology"];
        if (NumberOf(run["settings"], "redshift") is not { } redshift || NumberOf(cosmology, "omega_m") is not { } omegaM)
            return null;
        if (NumberOf(cosmology, "w0") is not { } w0 || NumberOf(cosmology, "wa") is not { } wa)
            return null;
        return (redshift, new() { OmegaM = omegaM, W0 = w0, Wa = wa });
    }

    private static double? NumberOf(JsonNode? section, string key) =>
        (section as JsonObject)?[key] is JsonValue value && value.TryGetValue(out double number) ? number : null;
}
