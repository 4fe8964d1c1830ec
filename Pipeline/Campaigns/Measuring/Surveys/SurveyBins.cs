namespace CovFlow.Campaigns;

/// <summary>The box whose modes a survey is measured at, and their bins.</summary>
internal static class SurveyBins
{
    /// <summary>In h/Mpc: where the bins end if neither they nor a mesh say.</summary>
    private const double UsualGreatestK = 0.3;

    /// <summary>A box that is fitted to a survey has sides that are whole multiples of this, in Mpc/h.</summary>
    private const double SideStep = 10;

    /// <summary>Objects on a face of the box may pass it by this share, through rounding.</summary>
    private const double Rounding = 1e-6;

    public static Shells Of(Measurement measurement, SurveyRequest request, Bounds bounds, List<CampaignMessage> messages)
    {
        var span = new Sides(Math.Ceiling(bounds.Span.X), Math.Ceiling(bounds.Span.Y), Math.Ceiling(bounds.Span.Z));
        Box? grid = request.Grid;
        if (request.Sides is null && measurement.Grid?.Cell is { } cell)
            grid = OfCells(bounds, cell);
        Sides sides = grid?.Sides ?? request.Sides ?? new(Padded(span.X), Padded(span.Y), Padded(span.Z));
        if (Enumerable.Range(0, 3).Any(axis => bounds.Span[axis] > sides[axis] * (1 + Rounding)))
        {
            string remedy = measurement.Campaign is null ? "Enlarge it, or leave it out to have one chosen" : "Enlarge the campaign's grid";
            throw Refusal.Of("grid", $"The survey spans {span} Mpc/h, and does not fit a box of {sides}. {remedy}.");
        }

        if (request.Sides is null)
            messages.Add(CampaignMessage.Note($"The survey spans {span} Mpc/h. No box is given, so a padded one is used: {sides}."));
        if (grid is null && MeasuredBox.Of(measurement).Nodes is { } nodes)
            grid = MeasuredBox.WithNodes(sides, nodes);
        BinSettings? bins = request.Bins;
        if (bins is not null)
            ChosenBins.Check(bins);
        if (grid is null && bins is null or { KMax: null, Edges: null })
        {
            bins = (bins ?? new()) with { KMax = UsualGreatestK };
            messages.Add(CampaignMessage.Note($"The bins end by k = {UsualGreatestK} h/Mpc. Set bins.k_max to choose another end."));
        }

        if (bins is null)
            return new Shells(grid!.Value);
        grid ??= Reaching(sides, bins.KMax ?? bins.Edges![^1]);
        Shells shells = ChosenBins.On(grid.Value, bins, measurement.Campaign is null ? "--mesh" : "grid");
        messages.AddRange(ChosenBins.Notes(shells, request.Bins ?? new()));
        return shells;
    }

    private static double Padded(double span) => SideStep * Math.Ceiling((span + Viewpoint.UsualPadding) / SideStep);

    private static Box Reaching(Sides sides, double k) =>
        MeasuredBox.WithNodes(sides, GridSizes.AtLeast(Math.Min(GridSizes.Largest, sides.Longest * k / Math.PI)));

    private static Box OfCells(Bounds bounds, double cell)
    {
        GridShape shape = Viewpoint.ShapeFor(bounds, cell, Viewpoint.UsualPadding);
        return shape.Longest <= GridSizes.Largest
            ? Box.OfCells(shape, cell)
            : throw Refusal.Of("grid.cell", $"grid.cell = {cell} needs {shape} cells. A side has at most {GridSizes.Largest}. Raise it.");
    }
}
