namespace CovFlow.Stages;

/// <summary>
/// The mean count of each node of a cone: zero on those whose objects cannot be seen, and elsewhere no less than any of them needs.
/// </summary>
/// <remarks><see cref="ConeObjects"/> then thins the objects to the survey's density at their own positions, which is exact.</remarks>
internal sealed unsafe class ConeRates : INodeRates
{
    private const int Block = 8, RadialSamples = 16;

    private readonly Box box;
    private readonly double outer;
    private readonly bool[]? blocksInSight;

    /// <param name="order">The interpolation between nodes.</param>
    /// <param name="margin">How far outside the cone an object may start, and still be moved into it.</param>
    public ConeRates(Survey survey, Box box, int order, double margin)
    {
        (this.box, Margin) = (box, margin);
        double reach = Math.Sqrt(3) * order / 2 * box.Spacing, step = reach / RadialSamples;
        double inner = survey.Near - margin - reach;
        outer = survey.Far + margin + reach;

        // The selection is straight between these points, so its greatest value near a node is at one of them.
        DensityStep = Math.Min(step, (survey.Far - survey.Near) / 4096);
        Densities = new float[(int)((outer + reach) / DensityStep) + 3];
        double nearest = Math.Max(0, survey.Near - margin) + 1e-9, farthest = survey.Far + margin - 1e-9;
        for (int i = 0; i < Densities.Length; i++)
        {
            double redshift = survey.Distances.RedshiftAt(Math.Clamp(i * DensityStep, nearest, farthest));
            Densities[i] = (float)(box.CellVolume * survey.Selection.Density(redshift));
        }

        float[] greatest = new float[(int)(outer / step) + 1];
        for (int i = 0; i < greatest.Length; i++)
            greatest[i] = GreatestDensity((i * step) - reach, ((i + 1) * step) + reach);
        Envelope = new RadialTable(box, r => r < inner || r > outer ? 0 : greatest[(int)(r / step)]);
        blocksInSight = survey.Mask is null ? null : BlocksInSight(survey.Mask, reach);
    }

    public double Margin { get; }

    public RadialTable Envelope { get; }

    /// <summary>The survey's mean count in a cell, at even steps of distance.</summary>
    public float[] Densities { get; }

    public double DensityStep { get; }

    private int Blocks => (box.Size + Block - 1) / Block;

    public bool FillRow(int x, int y, float* means)
    {
        int half = box.Size / 2;
        if (double.Hypot(x - half, y - half) * box.Spacing > outer)
            return false;
        Envelope.FillRow(x, y, means);
        for (int block = 0; blocksInSight is not null && block < Blocks; block++)
        {
            if (!blocksInSight[(((x / Block * Blocks) + (y / Block)) * Blocks) + block])
                new Span<float>(means + (block * Block), Block).Clear();
        }

        return true;
    }

    private float GreatestDensity(double nearest, double farthest)
    {
        int first = (int)(Math.Max(0, nearest) / DensityStep);
        int end = Math.Min(Densities.Length, (int)(farthest / DensityStep) + 2);
        return Densities[first..end].Max();
    }

    private bool[] BlocksInSight(SkyMask mask, double reach)
    {
        Func<double, double, double, double> clearance = mask.Clearance();
        double radius = (Math.Sqrt(3) * (Block - 1) / 2) + (reach / box.Spacing);
        return [.. Enumerable.Range(0, Blocks * Blocks * Blocks).Select(index =>
        {
            int[] block = [index / Blocks / Blocks, index / Blocks % Blocks, index % Blocks];
            double[] centre = [.. block.Select(b => (b * Block) + ((Block - 1 - box.Size) / 2.0))];
            double distance = Math.Sqrt(centre.Sum(c => c * c));

            // Nodes on a low face also serve the opposite one.
            return block.Contains(0) || distance <= radius || clearance(centre[0], centre[1], centre[2]) <= Math.Asin(radius / distance);
        })];
    }
}
