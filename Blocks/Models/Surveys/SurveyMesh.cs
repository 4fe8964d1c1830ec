namespace CovFlow.Models;

/// <summary>The meshes that a survey is measured on. They follow from the bins, and not from the grid that a mock was drawn on.</summary>
/// <remarks>
/// Objects are put on <see cref="Padded"/>, where nothing wraps, so every node has its true line of sight. Products with harmonics are
/// then folded into the periodic box of <see cref="Shells"/>, which has the same cells.
/// </remarks>
internal sealed record SurveyMesh(Shells Shells, Box Padded, Point Origin, double FlatK)
{
    /// <summary>
    /// The Nyquist frequency over <see cref="FlatK"/>. The field is tapered to 0 in between, over some of the box's modes, so that it
    /// rings for only a small part of the box.
    /// </summary>
    private const double LeastOversampling = 1.12, GreatestOversampling = 1.25, TaperModes = 8;

    /// <summary>Cells for that ringing to die away in. A narrow survey has more of its objects near the faces, and needs more.</summary>
    private const double LeastPadding = 16, GreatestPadding = 48, PaddingTimesSpan = 2400;

    /// <summary>A harmonic of ℓ = 4 at a distance r mixes the modes within about this over r.</summary>
    private const double Mixing = 8;

    public Box Box => Shells.Box;

    /// <param name="bins">On any grid of the box whose modes are wanted.</param>
    /// <param name="bounds">Those of all the objects, from the observer.</param>
    /// <param name="distance">That of a typical object.</param>
    public static SurveyMesh For(Shells bins, Bounds bounds, double distance)
    {
        Sides sides = bins.Box.Sides;
        double greatestK = bins.Edges[^1].High, flatK = greatestK + Math.Min(Mixing / distance, greatestK / 2);
        double taperShare = TaperModes * 2 * Math.PI / (flatK * sides.Shortest);
        double oversampling = Math.Clamp(1 + taperShare, LeastOversampling, GreatestOversampling);
        var box = new Box(GridShape.Of(axis => GridSizes.AtLeast(sides[axis] * oversampling * flatK / Math.PI)), sides);
        var shape = GridShape.Of(axis => Math.Max(box.Shape[axis], GridSizes.AtLeast(WithPadding(bounds.Span[axis] / Cell(axis)))));
        if (shape.Longest > GridSizes.Largest)
        {
            throw Refusal.Of(
                "bins",
                $"survey_power to k = {greatestK:G3} h/Mpc would need a mesh of {shape} nodes, which is too large. Lower bins.k_max.");
        }

        var padded = new Box(shape, new Sides(shape.X * Cell(0), shape.Y * Cell(1), shape.Z * Cell(2)));
        var shells = Shells.OfBins(box, bins.Edges);
        return new(shells, padded, Point.Of(axis => bounds.Middle[axis] - (padded.Sides[axis] / 2)), flatK);

        double Cell(int axis) => box.SpacingAlong(axis);

        static double WithPadding(double cells) => cells + Math.Clamp(PaddingTimesSpan / cells, LeastPadding, GreatestPadding);
    }
}
