namespace CovFlow.Stages;

/// <summary>Whether the objects that start in a block of nodes can be seen.</summary>
internal enum Sight : byte
{
    Hidden,
    Direct,

    /// <summary>They may move into the survey across a face of the box.</summary>
    Wrapped,
}

/// <summary>A box's nodes in cubic blocks, each with its <see cref="Sight"/>.</summary>
internal sealed class ConeBlocks
{
    public const int Side = 8;

    private readonly Viewpoint view;
    private readonly GridShape counts;
    private readonly Func<double, double, double, double> clearance;
    private readonly double radius;
    private readonly Sight[] sights;

    /// <param name="reach">How far from its node an object may be seen, in Mpc/h.</param>
    /// <param name="mayWrap">Whether objects may come from far beyond a face. Otherwise only the nodes on the low faces serve both.</param>
    public ConeBlocks(Survey survey, Viewpoint view, double reach, bool mayWrap)
    {
        this.view = view;
        counts = GridShape.Of(axis => (view.Box.Shape[axis] + Side - 1) / Side);
        clearance = survey.Mask?.Clearance() ?? ((_, _, _) => 0);
        radius = (Math.Sqrt(3) * (Side - 1) / 2) + (reach / view.Box.Spacing);
        double near = survey.Near / view.Box.Spacing, far = survey.Far / view.Box.Spacing;
        Bounds bounds = mayWrap ? survey.FindBounds() : default;

        sights = new Sight[counts.Cells];
        for (int index = 0; index < sights.Length; index++)
        {
            int[] block = [index / counts.Z / counts.Y, index / counts.Z % counts.Y, index % counts.Z];
            var centre = Point.Of(axis => (block[axis] * Side) + ((Side - 1) / 2.0) - view.Node(axis));
            if (mayWrap && ImagesNear(bounds, centre, reach).Any(image => IsInShell(image) && IsInFootprint(image)))
                sights[index] = Sight.Wrapped;
            else if (mayWrap ? IsInShell(centre) && IsInFootprint(centre) : block.Contains(0) || IsInFootprint(centre))
                sights[index] = Sight.Direct;
        }

        bool IsInShell(Point centre) => centre.Length + radius >= near && centre.Length - radius <= far;
    }

    /// <summary>Those of the blocks along the row of nodes (x, y).</summary>
    public ReadOnlySpan<Sight> Along(int x, int y) => sights.AsSpan(((x / Side * counts.Y) + (y / Side)) * counts.Z, counts.Z);

    private bool IsInFootprint(Point centre) =>
        centre.Length <= radius || clearance(centre.X, centre.Y, centre.Z) <= Math.Asin(radius / centre.Length);

    /// <summary>The periodic images of a block that are within reach of the survey's bounds.</summary>
    private IEnumerable<Point> ImagesNear(Bounds bounds, Point centre, double reach)
    {
        double cell = view.Box.Spacing, slack = reach + (Side * cell / 2);
        return from x in Along(0)
               from y in Along(1)
               from z in Along(2)
               let image = new Point(x, y, z)
               where image != centre
               select image;

        IEnumerable<double> Along(int axis) => Enumerable.Range(-1, 3)
            .Select(period => centre[axis] + (period * view.Box.Shape[axis]))
            .Where(place => place * cell > bounds.Low[axis] - slack && place * cell < bounds.High[axis] + slack);
    }
}
