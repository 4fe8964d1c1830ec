namespace CovFlow.Campaigns;

/// <summary>A user's HEALPix maps, as they are or as counts.</summary>
internal sealed class UserMaps : UserData
{
    private readonly HealpixFile file;
    private readonly SkyMaps sky;

    public UserMaps(Measurement request, List<CampaignMessage> messages)
    {
        CampaignSettings settings = request.ToSettings(8, 1);
        file = HealpixFile.Read(request.File, SkyMaps.MostMaps, messages);
        if (request.Counts && file.Maps.SelectMany(map => map)
            .FirstOrDefault(count => !double.IsInteger(count) || count is < 0 or > int.MaxValue) is not 0 and var bad)
            throw new InputException(FormattableString.Invariant($"{request.File} has a pixel of {bad}, which is not a count."));
        if (request is { Mask: not null, Counts: false })
            throw new InputException("A mask applies only to maps of counts. Add --counts, or multiply the map by the mask yourself.");
        int nside = file.Grid.Nside;
        int usualLmax = request.Counts ? 2 * nside : (3 * nside) - 1;
        var resolution = new MapResolution(nside, request.AngularPower.Lmax ?? usualLmax, request.AngularPower.BinWidth);
        double[] columnEdges = [.. Enumerable.Range(0, file.Maps.Length + 1).Select(column => (double)column)];
        SkyMask? mask = request.Mask is null ? null : HealpixFile.ReadMask(request.Mask, messages);
        sky = SkyMaps.For(resolution, columnEdges, usualLmax, mask) with { Raw = request.Counts ? null : file.Maps };
        Context = StatisticContext.For(settings, tracers: []) with { Sky = sky };
    }

    public override StatisticContext Context { get; }

    public override void Reserve(WorkspacePlan plan) => sky.Maps.Reserve(plan);

    public override void Run(Realisation realisation)
    {
        foreach (var (bin, map) in sky.Raw is null ? file.Maps.Index() : [])
            System.Numerics.Tensors.TensorPrimitives.ConvertTruncating<double, int>(map, sky.Maps.Counts(realisation, bin));
    }
}
