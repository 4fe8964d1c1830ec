namespace CovFlow.Campaigns;

/// <summary>A user's HEALPix maps, as they are or as counts.</summary>
internal sealed class UserMaps : UserData
{
    private const string MaskRole = "mask=", MapRole = "map=";

    private readonly HealpixFile file;
    private readonly SkyMaps sky;

    public UserMaps(Measurement request, List<CampaignMessage> messages)
    {
        // Maps have no box, so any will do.
        CampaignSettings settings = request.ToSettings(GridSizes.Smallest, box: 1);
        ILookup<bool, string> columns =
            (request.Columns ?? []).ToLookup(choice => choice.StartsWith(MaskRole, StringComparison.OrdinalIgnoreCase));
        string? maskColumn = columns[true].LastOrDefault()?[MaskRole.Length..];
        string[] mapColumns =
            [.. columns[false].Select(choice => choice.StartsWith(MapRole, StringComparison.Ordinal) ? choice[MapRole.Length..] : choice)];
        file = HealpixFile.Read(request.File, SkyMaps.MostMaps, messages, mapColumns);
        if (request.Counts)
            RequireCounts(request.File);
        if (request is { Mask: not null, Counts: false })
            throw new InputException("A mask applies only to maps of counts. Add --counts, or multiply the map by the mask yourself.");
        if (maskColumn is not null && request.Mask is null)
            throw new InputException($"--column {MaskRole}… picks a column of the mask. Give --mask too.");

        int nside = file.Grid.Nside;
        int usualLmax = request.Counts ? 2 * nside : (3 * nside) - 1;
        var resolution = new MapResolution(nside, request.AngularPower.Lmax ?? usualLmax, request.AngularPower.BinWidth);
        double[] columnEdges = [.. Enumerable.Range(0, file.Maps.Length + 1).Select(column => (double)column)];
        SkyMask? mask = request.Mask is null ? null : HealpixFile.ReadMask(request.Mask, messages, maskColumn);
        if (request.Counts)
            mask = Reconcile(mask, request.File, messages);
        sky = SkyMaps.For(resolution, columnEdges, usualLmax, mask) with { Raw = request.Counts ? null : file.Maps };
        Context = StatisticContext.For(settings, tracers: []) with { Sky = sky };
    }

    public override StatisticContext Context { get; }

    public override void Reserve(WorkspacePlan plan) => sky.Maps.Reserve(plan);

    public override void Run(Realisation realisation)
    {
        if (sky.Raw is not null)
            return;
        foreach (var (bin, map) in file.Maps.Index())
            System.Numerics.Tensors.TensorPrimitives.ConvertTruncating<double, int>(map, sky.Maps.Counts(realisation, bin));
    }

    private void RequireCounts(string path)
    {
        foreach (double count in file.Maps.SelectMany(map => map))
        {
            if (!double.IsInteger(count) || count is < 0 or > int.MaxValue)
                throw new InputException(FormattableString.Invariant($"{path} has a pixel of {count}, which is not a count."));
        }
    }

    /// <summary>
    /// Takes the unseen pixels out of the mask, where they would be voids, and the counts outside the mask out of the maps.
    /// </summary>
    private SkyMask? Reconcile(SkyMask? mask, string path, List<CampaignMessage> messages)
    {
        if (mask is null && file.IsPartial)
            messages.Add(
                CampaignMessage.Warning($"{path} lists only some pixels. The rest count as seen and empty, unless you give --mask."));
        if (mask is null && !file.Unseen.Contains(true))
            return null;

        float[] shares = mask is null ? [.. file.Unseen.Select(_ => 1f)] : [.. mask.Grid.Resample(mask.Completeness, file.Grid)];
        long hidden = 0;
        double dropped = 0, all = file.Maps.Sum(map => map.Sum());
        for (int pixel = 0; pixel < shares.Length; pixel++)
        {
            if (shares[pixel] > 0 && !file.Unseen[pixel])
                continue;
            hidden += shares[pixel] > 0 ? 1 : 0;
            shares[pixel] = 0;
            foreach (double[] map in file.Maps)
            {
                dropped += map[pixel];
                map[pixel] = 0;
            }
        }

        if (dropped == all)
            throw new InputException($"{path} has no counts where the sky is seen. Check the mask, and the ORDERING of both files.");
        if (dropped > 0)
            messages.Add(CampaignMessage.Warning($"{path}: {dropped} of {all} counts lie outside the mask, and were left out."));
        if (hidden == 0)
            return mask;
        messages.Add(CampaignMessage.Note($"{path}: {hidden} unseen pixels were masked."));
        return new SkyMask(file.Grid, shares);
    }
}
