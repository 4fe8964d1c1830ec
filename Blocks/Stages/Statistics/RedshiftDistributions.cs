namespace CovFlow.Stages.Statistics;

/// <summary>The n(z) that a cone's results carry: means over even cells of redshift, with empty cells past the ends.</summary>
internal sealed class RedshiftDistributions
{
    public const string Name = "nz", EdgesName = "nz_edges", DensityName = "nbar";

    /// <summary>The cells are a round number so that round edges of redshift bins tend to fall between them.</summary>
    private const int CellsInTheCone = 500, EmptyCells = 2;

    private readonly double[] edges;

    public RedshiftDistributions(IReadOnlyList<Survey> surveys)
    {
        double least = surveys.Min(survey => survey.ZMin), width = (surveys.Max(survey => survey.ZMax) - least) / CellsInTheCone;
        edges =
            [.. Enumerable.Range(-EmptyCells, CellsInTheCone + (2 * EmptyCells) + 1).Select(i => least + (i * width)).Where(z => z >= 0)];
    }

    private int Cells => edges.Length - 1;

    /// <summary>dN/dz a square degree, where the mask is 1, against true redshift. Each sample is a range of observed redshift.</summary>
    public NamedArray[] Counts(IReadOnlyList<(Survey Survey, double Low, double High)> samples) =>
    [
        new(Name, [.. samples.SelectMany(sample => CountsOf(sample.Survey, sample.Low, sample.High))], [samples.Count, Cells]),
        new(EdgesName, edges, [edges.Length]),
    ];

    /// <summary>The n̄ of the FKP weights, in (h/Mpc)³, at the observed redshift of each cell's middle.</summary>
    public NamedArray Densities(IReadOnlyList<SurveyDensity> samples)
    {
        IEnumerable<double> values =
            from sample in samples
            from z in edges.Zip(edges.Skip(1), (low, high) => (low + high) / 2)
            select sample.Survey.Holds(z) ? sample.AtDistance(sample.Survey.Distances.At(z)) : 0;
        return new(DensityName, [.. values], [samples.Count, Cells]);
    }

    private double[] CountsOf(Survey survey, double low, double high)
    {
        const double Rounding = 1e-9;
        double width = edges[1] - edges[0];
        double[] counts = new double[Cells];
        foreach (RadialPoint point in survey.Quadrature(double.PositiveInfinity, [.. edges, low, high]))
        {
            // Where two corners differ by rounding alone, the panel between them is on neither side.
            if (point.Width < Rounding)
                continue;
            double objects = point.Objects * survey.ShareIn(low, high, point.Redshift) / RadialSelection.SquareDegreesInASteradian;
            counts[Math.Clamp((int)((point.Redshift - edges[0]) / width), 0, Cells - 1)] += objects / width;
        }

        return counts;
    }
}
