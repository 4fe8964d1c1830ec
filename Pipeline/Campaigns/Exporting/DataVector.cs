namespace CovFlow.Campaigns;

/// <summary>A tracer's objects in one bin of redshift. Statistics that have no such bins use bin 0.</summary>
internal readonly record struct SampleKey(int Tracer, int Bin);

/// <summary>The run of a data vector that is one spectrum: one multipole of one pair of samples.</summary>
/// <param name="Pair">The pair's number in the layout.</param>
/// <param name="Start">Its first place in the data vector.</param>
/// <param name="Rows">Its rows of the layout.</param>
internal sealed record VectorBlock(SampleKey A, SampleKey B, int Pair, int Ell, int Start, int[] Rows);

/// <summary>Each sample's dN/dz, and for a survey its n̄, in cells of redshift.</summary>
internal sealed record SampleDistributions(double[] Edges, double[][] Counts, double[][]? Densities)
{
    public double[] Middles => [.. Edges.Zip(Edges.Skip(1), (low, high) => (low + high) / 2)];
}

/// <summary>The rows of a statistic that are exported, in the layout's order, with their mean and covariance.</summary>
internal sealed class DataVector
{
    public DataVector(StatisticLayout layout, int[] rows, StatisticEstimate estimate, ExportFacts facts)
    {
        (Layout, Rows, Estimate, Facts) = (layout, rows, estimate, facts);
        double[]? tracerA = Find(TracerBlocks.FirstColumn), tracerB = Find(TracerBlocks.SecondColumn);
        double[]? binA = Find("bin_a"), binB = Find("bin_b"), orders = OrdersOf(layout)?.Values;
        List<(SampleKey A, SampleKey B)> pairs = [.. Enumerable.Range(0, layout.Bins).Select(PairOf).Distinct()];
        Pairs = pairs.Count;
        Samples = [.. pairs.SelectMany(pair => (SampleKey[])[pair.A, pair.B]).Distinct().OrderBy(key => (key.Tracer, key.Bin))];
        Blocks =
        [
            .. from kept in rows.Index()
               group kept by (Pair: PairOf(kept.Item), Ell: (int)(orders?[kept.Item] ?? 0)) into block
               let pair = block.Key.Pair
               let own = block.Select(each => each.Item).ToArray()
               select new VectorBlock(pair.A, pair.B, pairs.IndexOf(pair), block.Key.Ell, block.First().Index, own),
        ];
        if (RowsOf(RedshiftDistributions.Name) is { } counts && Array(RedshiftDistributions.EdgesName) is { } edges)
            Distributions = new(edges.Values, counts, RowsOf(RedshiftDistributions.DensityName));

        (SampleKey A, SampleKey B) PairOf(int row) =>
            (new((int)(tracerA?[row] ?? 0), (int)(binA?[row] ?? 0)), new((int)(tracerB?[row] ?? 0), (int)(binB?[row] ?? 0)));

        double[][]? RowsOf(string name) => Array(name) is { Shape: [_, var length] } array ? [.. array.Values.Chunk((int)length)] : null;
    }

    public StatisticLayout Layout { get; }

    public string Name => Layout.Name;

    /// <summary>The layout's row of each element.</summary>
    public int[] Rows { get; }

    public StatisticEstimate Estimate { get; }

    public ExportFacts Facts { get; }

    public int Pairs { get; }

    public SampleKey[] Samples { get; }

    public VectorBlock[] Blocks { get; }

    public SampleDistributions? Distributions { get; }

    public bool HasCovariance => Estimate.Count > 1;

    /// <summary>The column of multipoles, if there is one: an angular spectrum's ell is a scale.</summary>
    public static Column? OrdersOf(StatisticLayout layout) =>
        layout.Name == AngularPower.Key ? null : layout.Coordinates.FirstOrDefault(column => column.Name == "ell");

    /// <summary>A whole column of the layout.</summary>
    public double[]? Find(string name) =>
        Layout.Coordinates.Concat(Layout.Predictions).FirstOrDefault(column => column.Name == name)?.Values;

    public double[] Values(string name, IEnumerable<int> rows) => Find(name) is { } values
        ? [.. rows.Select(row => values[row])]
        : throw new InputException($"The stored {Name} has no column {name}.");

    public NamedArray? Array(string name) => Layout.Arrays.FirstOrDefault(array => array.Name == name);

    public double[] MeanOf(VectorBlock block) => [.. Estimate.Mean.Skip(block.Start).Take(block.Rows.Length)];

    /// <summary>The same array is filled each time.</summary>
    public IEnumerable<double[]> CovarianceRows()
    {
        double[] row = new double[Rows.Length];
        for (int i = 0; i < row.Length; i++)
        {
            for (int j = 0; j < row.Length; j++)
                row[j] = Estimate.CovarianceOf(Math.Max(i, j), Math.Min(i, j));
            yield return row;
        }
    }

    /// <summary>The tracer's name and, for a map, its bin: LRG_0.</summary>
    public string NameOf(SampleKey key) =>
        Name == AngularPower.Key ? $"{Facts.TracerName(key.Tracer)}_{key.Bin}" : Facts.TracerName(key.Tracer);

    /// <summary>One row of an array, along its last axis.</summary>
    public static double[] RowOf(NamedArray array, long row)
    {
        double[] values = new double[array.Shape[^1]];
        array.CopyTo(row * values.Length, values);
        return values;
    }
}
