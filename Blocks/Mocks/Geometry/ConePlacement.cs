namespace CovFlow.Mocks;

/// <summary>Fits surveys into a box, and says why when they do not fit.</summary>
internal static class ConePlacement
{
    /// <summary>A gap below this, in Mpc/h, is worth a word: the correlation function is not negligible there.</summary>
    private const double NoticeableGap = 50;

    /// <summary>The centre if the whole sphere fits about it, and otherwise wherever brings the surveys to the middle.</summary>
    public static Viewpoint In(Box box, IReadOnlyList<Survey> surveys, List<CampaignMessage> messages)
    {
        if (surveys.All(survey => survey.Mask is null) || 2 * surveys.Max(survey => survey.Far) <= box.Sides.Shortest)
            return Viewpoint.Centred(box);

        Bounds bounds = BoundsOf(surveys);
        double gap = Enumerable.Range(0, 3).Min(axis => box.Sides[axis] - bounds.Span[axis]);
        if (gap is >= 0 and < NoticeableGap)
        {
            FormattableString fault = $"The survey's far ends are only {gap:F0} Mpc/h apart through the periodic boundary";
            messages.Add(CampaignMessage.Note($"{fault}, and so correlate. grid.cell alone pads them."));
        }

        return Viewpoint.Around(bounds, box);
    }

    /// <summary>The smallest box of such cells that holds the surveys with the padding.</summary>
    public static Viewpoint Padded(double cell, IReadOnlyList<Survey> surveys, double padding)
    {
        Bounds bounds = BoundsOf(surveys);
        GridShape shape = Viewpoint.ShapeFor(bounds, cell, padding);
        if (shape.Longest <= GridSizes.Largest)
            return Viewpoint.Around(bounds, Box.OfCells(shape, cell));

        throw Refusal.Of(
            "grid.cell", $"grid.cell = {cell} would need {shape} cells, and a side has at most {GridSizes.Largest}. Raise it.");
    }

    /// <param name="margin">How far beyond the ends of a whole sphere objects must be sampled.</param>
    public static void RequireRoom(Viewpoint view, Survey survey, double margin)
    {
        double reach = survey.Far + margin;
        var sphere = Bounds.Of(0, reach, mask: null);
        if (view.Holds(sphere))
            return;
        Bounds bounds = survey.Mask is null ? sphere : survey.FindBounds();
        if (view.Holds(bounds))
            return;

        Box box = view.Box;
        if (survey.Mask is null && view.IsCentred && box.Sides.IsCube)
        {
            FormattableString fringe = margin > 0 ? (FormattableString)$", and takes in moving objects from {margin:F0} further" : $"";
            FormattableString fault = $"cannot hold the cone, which reaches {survey.Far:F1} Mpc/h from the centre{fringe}";
            throw Refusal.Of("grid.box", $"grid.box = {box.Sides} {fault}. It needs a box of at least {Math.Ceiling(2 * reach)} Mpc/h.");
        }

        var better = Viewpoint.Around(bounds, box);
        if (better.Holds(bounds))
        {
            FormattableString place = $"[{better.Observer.X:F0}, {better.Observer.Y:F0}, {better.Observer.Z:F0}]";
            throw Refusal.Of(
                "light_cone.observer", $"The survey does not fit the box from where the observer stands. It would from {place}.");
        }

        var span = new Sides(Math.Ceiling(bounds.Span.X), Math.Ceiling(bounds.Span.Y), Math.Ceiling(bounds.Span.Z));
        throw Refusal.Of(
            "grid", $"The survey spans {span} Mpc/h, and does not fit a box of {box.Sides}. Enlarge it, or give grid.cell alone.");
    }

    public static Bounds BoundsOf(IEnumerable<Survey> surveys) =>
        surveys.Select(survey => survey.FindBounds()).Aggregate((all, next) => all.Including(next));
}
