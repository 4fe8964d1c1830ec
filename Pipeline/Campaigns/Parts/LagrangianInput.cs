namespace CovFlow.Campaigns;

/// <summary>Reads the files of the <c>[lagrangian]</c> section.</summary>
internal static class LagrangianInput
{
    /// <summary>Checks the user's linear field now, and gives a way to read it during the set-up. Null if there is none.</summary>
    public static Func<Team, Grid<float>>? InitialField(CampaignSettings settings, List<CampaignMessage> messages)
    {
        if (settings.Lagrangian?.Initial is not { } path)
            return null;
        using (var file = FieldFile.Open(path))
        {
            if (file.Size != settings.Grid.Size)
                throw Refusal.Of("grid.size", $"grid.size = {settings.Grid.Size}, but {path} has {file.Size}³ cells. Make them the same.");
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
