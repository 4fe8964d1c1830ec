namespace CovFlow.Models;

/// <summary>The mask that a survey's randoms trace, with their noise taken out and their total weight kept.</summary>
/// <remarks>
/// The density inside the footprint is denoised by a Haar transform over the nested pixels with a hard threshold (Donoho &amp; Johnstone
/// 1994): the children of a pixel differ only if their counts differ by more than chance. A pixel on the edge keeps its own count.
/// </remarks>
internal sealed class CountedMask
{
    /// <summary>With so many randoms a pixel, one is empty by chance once in 10⁷.</summary>
    private const double RandomsAPixel = 16;

    /// <summary>The share of the weight that may lie above the full density, so that a few high pixels do not set it.</summary>
    private const double ExcessAllowed = 0.002;

    /// <summary>A density counts as full if it is within this share of the full one, or within so many of its own errors.</summary>
    private const double NearlyFull = 0.01, Errors = 3;

    private const int CoarsestNside = 2;

    /// <summary>The occupied pixels in nested order, so that the children of any coarser pixel are a range of them.</summary>
    private readonly Cell[] cells;

    /// <summary>The denoised weight of a whole pixel at each of them, and its relative error.</summary>
    private readonly double[] levels, errors;

    private readonly double fullLevel;

    public CountedMask(SkyCounts counts)
    {
        while (counts.Grid.Nside > CoarsestNside && counts.Companions() < RandomsAPixel)
            counts = counts.Coarser();
        cells = [.. CellsOf(counts)];
        InsideRandoms = SumsOf(cells).EffectiveCount;
        if (InsideRandoms == 0)
            cells = [.. cells.Select(cell => cell with { IsInside = true })];

        (levels, errors) = (new double[cells.Length], new double[cells.Length]);
        Denoise(0, cells.Length, counts.Grid.Nside * counts.Grid.Nside, SumsOf(cells).Mean, error: 0);
        double full = fullLevel = FullLevel();
        double[] coverage = Coverage();
        float[] completeness = new float[counts.Grid.Pixels];
        for (int i = 0; i < cells.Length; i++)
            completeness[counts.Grid.RingFromNested(cells[i].Nested)] = (float)(coverage[i] * (IsFull(i, full) ? 1 : levels[i] / full));
        Mask = new SkyMask(counts.Grid, completeness);
        MeanCompleteness =
            cells.Select((cell, i) => cell.Weight * Math.Min(1, levels[i] / full)).Sum() / cells.Sum(cell => (double)cell.Weight);
    }

    public SkyMask Mask { get; }

    /// <summary>The effective number of randoms away from the edge. The area is good to one over its root.</summary>
    public double InsideRandoms { get; }

    /// <summary>The mean over the randoms.</summary>
    public double MeanCompleteness { get; }

    /// <summary>The completeness where an object stands, whatever share of its pixel is covered. An empty pixel has the mean.</summary>
    public SkyMask Depth()
    {
        float[] depth = new float[Mask.Grid.Pixels];
        Array.Fill(depth, (float)MeanCompleteness);
        for (int i = 0; i < cells.Length; i++)
            depth[Mask.Grid.RingFromNested(cells[i].Nested)] = (float)(IsFull(i, fullLevel) ? 1 : levels[i] / fullLevel);
        return new(Mask.Grid, depth);
    }

    private static IEnumerable<Cell> CellsOf(SkyCounts counts)
    {
        for (int nested = 0; nested < counts.Pixels.Length; nested++)
        {
            if (counts.Pixels[counts.Grid.RingFromNested(nested)] is { Weight: > 0 } pixel)
                yield return new(nested, pixel.Weight, pixel.Squares, counts.IsSurrounded(nested));
        }
    }

    private static Sums SumsOf(ReadOnlySpan<Cell> range)
    {
        Sums sums = default;
        foreach (Cell cell in range)
        {
            if (cell.IsInside)
                sums = new(sums.Pixels + 1, sums.Weight + cell.Weight, sums.Squares + cell.Squares);
        }

        return sums;
    }

    /// <summary>The χ² that chance exceeds about once in 10⁴.</summary>
    private static double Threshold(int freedoms) => freedoms + (4 * Math.Sqrt(2 * freedoms)) + 9;

    /// <summary>
    /// Gives a level to the cells of one coarse pixel, each of whose children spans <paramref name="childSpan"/> fine ones.
    /// </summary>
    private void Denoise(int start, int end, int childSpan, double level, double error)
    {
        Sums parent = SumsOf(cells.AsSpan(start..end));
        if (parent.Pixels < 2)
        {
            levels.AsSpan(start..end).Fill(level);
            errors.AsSpan(start..end).Fill(error);
            return;
        }

        Span<(int Start, int End, Sums Sums)> children = stackalloc (int, int, Sums)[12];
        int count = 0, freedoms = -1;
        double chiSquared = 0;
        for (int first = start, next = start; first < end; first = next)
        {
            int limit = ((cells[first].Nested / childSpan) + 1) * childSpan;
            while (next < end && cells[next].Nested < limit)
                next++;
            Sums child = SumsOf(cells.AsSpan(first..next));
            children[count++] = (first, next, child);
            if (child.Pixels == 0)
                continue;
            freedoms++;
            chiSquared += child.Pixels * Math.Pow(child.Mean - parent.Mean, 2) / (parent.Squares / parent.Pixels);
        }

        bool differ = chiSquared > Threshold(freedoms);
        foreach (var (first, next, child) in children[..count])
        {
            if (differ && child.Pixels > 0)
                Denoise(first, next, childSpan / 4, level * child.Mean / parent.Mean, 1 / Math.Sqrt(child.EffectiveCount));
            else
                Denoise(first, next, childSpan / 4, level, error);
        }
    }

    private bool IsFull(int cell, double full) => levels[cell] * (1 + Math.Max(NearlyFull, Errors * errors[cell])) >= full;

    /// <summary>The mean of the highest plateau of the levels.</summary>
    private double FullLevel()
    {
        // Each counts by the least that it surely is, so that a small region which is high by chance does not pass a wide one.
        double[] inside = [.. levels.Select((level, i) => level / (1 + (Errors * errors[i]))).Where((_, i) => cells[i].IsInside)];
        Array.Sort(inside);
        double allowed = ExcessAllowed * inside.Sum(), excess = 0;
        int top = inside.Length - 1;
        for (; top > 0; top--)
        {
            excess += (inside[top] - inside[top - 1]) * (inside.Length - top);
            if (excess > allowed)
                break;
        }

        // Each mean takes in more of the plateau, until the mean falls no further.
        double full = inside[top];
        for (double last = double.PositiveInfinity; full < last;)
        {
            last = full;
            full = Enumerable.Range(0, cells.Length).Where(i => cells[i].IsInside && IsFull(i, last)).Average(i => levels[i]);
        }

        return full;
    }

    /// <summary>
    /// The share of each pixel that is in the footprint. On the edge the fullest count as whole, as far as their errors cancel.
    /// </summary>
    private double[] Coverage()
    {
        double[] coverage = [.. cells.Select((cell, i) => cell.IsInside ? 1 : cell.Weight / levels[i])];
        double surplus = 0;
        foreach (int i in Enumerable.Range(0, cells.Length).Where(i => !cells[i].IsInside).OrderByDescending(i => coverage[i]).ToArray())
        {
            surplus += cells[i].Weight - levels[i];
            if (surplus < 0)
                break;
            coverage[i] = 1;
        }

        return coverage;
    }

    private readonly record struct Cell(int Nested, float Weight, float Squares, bool IsInside);

    /// <summary>Over pixels inside the footprint.</summary>
    private readonly record struct Sums(int Pixels, double Weight, double Squares)
    {
        public double Mean => Weight / Pixels;

        public double EffectiveCount => Pixels == 0 ? 0 : Weight * Weight / Squares;
    }
}
