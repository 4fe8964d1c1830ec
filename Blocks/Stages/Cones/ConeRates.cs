namespace CovFlow.Stages;

/// <summary>
/// The mean count of each node of a cone: zero on those whose objects cannot be seen, and elsewhere no less than any of them needs.
/// </summary>
/// <remarks><see cref="ConeObjects"/> then thins the objects to the survey's density at their own positions, which is exact.</remarks>
internal sealed unsafe class ConeRates : INodeRates
{
    private const int RadialSamples = 16;

    private readonly Viewpoint view;
    private readonly double outer;
    private readonly RadialTable envelope;
    private readonly ConeBlocks? blocks;
    private readonly float densest;

    /// <summary>Whether objects that cross a face of the box may be seen at another distance than that of their node.</summary>
    private readonly bool wraps;

    /// <param name="order">The interpolation between nodes.</param>
    /// <param name="margin">How far outside the cone an object may start, and still be moved into it.</param>
    /// <param name="isByObservedRedshift">
    /// Whether n(z) is imposed where objects are seen, which is up to the margin from their nodes.
    /// </param>
    public ConeRates(Survey survey, Viewpoint view, int order, double margin, bool isByObservedRedshift = false)
    {
        (this.view, Margin, IsByObservedRedshift) = (view, margin, isByObservedRedshift);
        Box box = view.Box;
        double spread = Math.Sqrt(3) * order / 2 * box.Spacing, step = spread / RadialSamples;
        var (drift, fringe) = isByObservedRedshift ? (margin, 0.0) : (0, margin);
        double reach = spread + drift + (view.IsOnANode ? 0 : RadialTable.RoundingCells * box.Spacing);
        double inner = survey.Near - fringe - reach;
        outer = survey.Far + fringe + reach;

        // The selection is straight between these points, so its greatest value near a node is at one of them.
        DensityStep = Math.Min(step, (survey.Far - survey.Near) / 4096);
        Densities = new float[(int)((outer + reach) / DensityStep) + 3];
        double nearest = Math.Max(0, survey.Near - fringe) + 1e-9, farthest = survey.Far + fringe - 1e-9;
        for (int i = 0; i < Densities.Length; i++)
        {
            double redshift = survey.Distances.RedshiftAt(Math.Clamp(i * DensityStep, nearest, farthest));
            Densities[i] = (float)(box.CellVolume * survey.Selection.Density(redshift));
        }

        float[] greatest = new float[(int)(outer / step) + 1];
        for (int i = 0; i < greatest.Length; i++)
            greatest[i] = GreatestDensity((i * step) - reach, ((i + 1) * step) + reach);

        densest = Densities.Max();
        envelope = new RadialTable(view, r => r < inner || r > outer ? 0 : greatest[(int)(r / step)]);
        wraps = isByObservedRedshift || NeedsTheLowFaces(survey, view, fringe + (order * box.Spacing / 2));
        if (wraps || survey.Mask is not null)
            blocks = new ConeBlocks(survey, view, wraps ? reach + fringe : reach, wraps);
    }

    public double Margin { get; }

    public bool IsByObservedRedshift { get; }

    /// <summary>The survey's mean count in a cell, at even steps of distance.</summary>
    public float[] Densities { get; }

    public double DensityStep { get; }

    /// <summary>The mean count of a node that has objects.</summary>
    public float At(int x, int y, int z) =>
        wraps && blocks!.Along(x, y)[z / ConeBlocks.Side] == Sight.Wrapped ? densest : envelope.At(x, y, z);

    public bool FillRow(int x, int y, float* means)
    {
        ReadOnlySpan<Sight> sights = blocks is null ? [] : blocks.Along(x, y);
        bool isHidden = wraps
            ? !sights.ContainsAnyExcept(Sight.Hidden)
            : double.Hypot(x - view.Node(0), y - view.Node(1)) * view.Box.Spacing > outer;
        if (isHidden)
            return false;

        envelope.FillRow(x, y, means);
        for (int block = 0; block < sights.Length; block++)
        {
            if (sights[block] != Sight.Direct)
                new Span<float>(means + (block * ConeBlocks.Side), ConeBlocks.Side).Fill(sights[block] == Sight.Wrapped ? densest : 0);
        }

        return true;
    }

    /// <summary>
    /// The nodes on a low face also fill the last cell before the high one. Only an observer at the centre is as far from both.
    /// </summary>
    /// <param name="reach">How far from the survey a node that adds to it may be, along an axis.</param>
    private static bool NeedsTheLowFaces(Survey survey, Viewpoint view, double reach)
    {
        if (view.IsCentred)
            return false;
        Point high = survey.FindBounds().High;
        return Enumerable.Range(0, 3).Any(axis => view.Observer[axis] + high[axis] + reach > view.Box.Sides[axis]);
    }

    private float GreatestDensity(double nearest, double farthest)
    {
        int first = (int)(Math.Max(0, nearest) / DensityStep);
        int end = Math.Min(Densities.Length, (int)(farthest / DensityStep) + 2);
        return System.Numerics.Tensors.TensorPrimitives.Max<float>(Densities.AsSpan(first..end));
    }
}
