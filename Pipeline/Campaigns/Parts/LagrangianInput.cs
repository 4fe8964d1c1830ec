namespace CovFlow.Campaigns;

/// <summary>Reads the files of the <c>[lagrangian]</c> section.</summary>
internal static class LagrangianInput
{
    /// <summary>Whether a cone sees the matter at each distance's own epoch, rather than as one snapshot.</summary>
    public static bool Evolves(CampaignSettings settings) =>
        settings is { LightCone: not null, Redshift: null, Lagrangian.Scheme: not LagrangianScheme.ParticleMesh };

    /// <summary>The redshift to which the matter is moved; null for that of the spectrum.</summary>
    /// <remarks>
    /// Evolving particles are moved to the near end, so that no scheme is carried past the growth that it was worked out for.
    /// </remarks>
    public static double? EpochOf(CampaignSettings settings, ConeInput? cones, List<CampaignMessage> messages)
    {
        if (settings is not { Redshift: null, LightCone: { } cone } || cones is null)
            return settings.Redshift;
        if (Evolves(settings))
            return settings.Tracers is null ? cone.ZMin : cones.EffectiveRedshift(0);

        double effective = cones.EffectiveRedshift(0);
        messages.Add(CampaignMessage.Note(
            $"The cone is cut from one snapshot, at its effective redshift, {effective:G4}. Set redshift for another."));
        return effective;
    }

    /// <summary>Checks the user's linear field now, and gives a way to read it during the set-up. Null if there is none.</summary>
    public static Func<Team, Grid<float>>? InitialField(CampaignSettings settings, List<CampaignMessage> messages)
    {
        if (settings.Lagrangian?.Initial is not { } path)
            return null;
        using (var file = FieldFile.Open(path))
        {
            GridShape shape = settings.Grid.ToModel().Shape;
            if (file.Shape != shape)
                throw Refusal.Of("grid.size", $"The grid has {shape} cells, but {path} has {file.Shape}. Make them the same.");
            messages.AddRange(file.NotesFor(settings.Grid.ToModel().Spacing * shape.Longest));
        }

        if (settings.Realisations > 1)
        {
            messages.Add(CampaignMessage.Warning(
                $"Every realisation starts from {Path.GetFileName(path)}, so all are the same and there is no covariance."));
        }

        return team =>
        {
            using var file = FieldFile.Open(path);
            return file.Load(team);
        };
    }

    public static ItamDivergence Divergence(string path, LinearField linear)
    {
        using var team = new Team(1);
        using Grid<float> modes = DisplacementFile.ReadDivergence(path, linear.Draw.Box, team);
        return ItamDivergence.Of(modes, linear, team) ?? throw Refusal.Of("lagrangian.displacements", $"{path} has no divergence.");
    }
}
