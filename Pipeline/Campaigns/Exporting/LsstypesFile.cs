using PureHDF;

namespace CovFlow.Campaigns;

/// <summary>
/// Multipoles as lsstypes keeps them in HDF5: a covariance matrix whose observable is the mean, and in a second file a window matrix.
/// </summary>
internal static class LsstypesFile
{
    /// <summary>The window of several tracers is block-diagonal, but the format holds all its zeros: 1 GiB of them at most.</summary>
    private const long MostWindowValues = 1 << 27;

    public static IReadOnlyList<string> Write(string path, DataVector vector, List<CampaignMessage> messages)
    {
        H5File? window = vector.Array(SurveyLayout.MatrixName) is { } matrix ? WindowOf(vector, matrix) : null;
        var file = new H5File();
        if (vector.HasCovariance)
        {
            file["name"] = "covariance_matrix";
            file["value"] = vector.Estimate.Covariance();
            file["observable"] = Observed(new H5Group(), vector);
        }
        else
        {
            Observed(file, vector);
        }

        if (vector.Distributions is { } distributions)
            file["nz"] = GroupOf(distributions);
        Save(path, file, vector);
        messages.AddRange(Remarks(vector));
        if (window is null)
            return [path];
        Save(Exporter.Beside(path, "window"), window, vector);
        return [path, Exporter.Beside(path, "window")];
    }

    private static bool IsCorrelation(DataVector vector) => vector.Name == CorrelationFunction.Key;

    private static string KindOf(DataVector vector) => IsCorrelation(vector) ? "mesh2_correlation_pole" : "mesh2_spectrum_pole";

    /// <summary>lsstypes splits its labels at '_' and '-'.</summary>
    private static string LabelOf(DataVector vector, SampleKey key) => vector.NameOf(key).Replace('_', '.').Replace('-', '+');

    private static IEnumerable<CampaignMessage> Remarks(DataVector vector)
    {
        foreach (SampleKey key in vector.Samples.Where(key => vector.Pairs > 1 && LabelOf(vector, key) != vector.NameOf(key)))
            yield return CampaignMessage.Note(
                $"{vector.NameOf(key)} is labelled {LabelOf(vector, key)}: lsstypes splits labels at '_' and '-'.");
        if (EdgesOf(vector, vector.Blocks[0]) is null)
            yield return CampaignMessage.Note($"The folder does not give the edges of these bins, so the export has their means alone.");
    }

    private static void Save(string path, H5File file, DataVector vector)
    {
        (string, object)[] facts =
        [
            ("nobs", vector.Estimate.IndependentDraws), ("realisations", vector.Estimate.Count), ("statistic", vector.Name),
            ("creator", $"CovFlow {RunFile.Version}"),
        ];
        if (vector.Facts.Campaign.Length > 0)
            file.Attributes["campaign"] = vector.Facts.Campaign;
        Hdf5File.Write(path, file, facts, _ => { });
    }

    private static H5Group Observed(H5Group root, DataVector vector) =>
        Tree(root, vector, blocks => blocks.Select(block => (block.Ell, ObservedPole(vector, block))));

    private static H5Group ObservedPole(DataVector vector, VectorBlock block)
    {
        var (ours, theirs, count) = IsCorrelation(vector) ? ("r", "s", "lags") : ("k", "k", "modes");
        double[] places = vector.Values(ours, block.Rows), modes = vector.Values(count, block.Rows);
        H5Group pole = Pole(vector, block.Ell, theirs, places, vector.MeanOf(block), modes);
        if (EdgesOf(vector, block) is { } edges)
            pole["k_edges"] = Matrix(edges);
        return pole;
    }

    /// <summary>The multipoles of one tracer, or a branch of them for each pair of tracers.</summary>
    private static H5Group Tree(
        H5Group root, DataVector vector, Func<IEnumerable<VectorBlock>, IEnumerable<(int Ell, H5Group Pole)>> polesOf)
    {
        if (vector.Pairs == 1)
            return Poles(root, vector.Blocks);
        var branches = vector.Blocks.GroupBy(block => $"{LabelOf(vector, block.A)}_{LabelOf(vector, block.B)}");
        return Branch(root, "tree_base", "tracers", [.. branches.Select(blocks => (blocks.Key, Poles(new H5Group(), [.. blocks])))]);

        H5Group Poles(H5Group group, VectorBlock[] blocks)
        {
            if (vector.Array(SurveyLayout.RedshiftName) is { } redshifts)
                group.Attributes["zeff"] = redshifts.Values[blocks[0].Pair];
            return Branch(group, $"{KindOf(vector)}s", "ells", [.. polesOf(blocks).Select(each => ($"{each.Ell}", each.Pole))]);
        }
    }

    private static H5Group Branch(H5Group group, string kind, string label, (string Label, H5Group Group)[] children)
    {
        group["name"] = kind;
        group["labels_names"] = label;
        group["labels_values"] = children.Select(child => child.Label).ToArray();
        foreach (var (name, child) in children)
            group[name] = child;
        return group;
    }

    /// <summary>The values are normalised, and free of shot noise, already.</summary>
    private static H5Group Pole(DataVector vector, int ell, string coordinate, double[] places, double[] values, double[] modes) => new()
    {
        ["name"] = KindOf(vector),
        ["coords_names"] = new[] { coordinate },
        ["values_names"] = (string[])["value", "num_shotnoise", "norm", "nmodes"],
        [coordinate] = places,
        ["value"] = values,
        ["num_shotnoise"] = new double[values.Length],
        ["norm"] = Array.ConvertAll(values, _ => 1.0),
        ["nmodes"] = Array.ConvertAll(modes, count => (long)Math.Round(count)),
        ["meta"] = new H5Group { ["ell"] = (long)ell },
    };

    /// <summary>The user's own edges, or those of the usual shells, i ± ½ fundamentals. Null if neither is known.</summary>
    private static double[][]? EdgesOf(DataVector vector, VectorBlock block)
    {
        if (vector.Find("k_low") is { } low && vector.Find("k_high") is { } high)
            return [.. block.Rows.Select(row => new[] { low[row], high[row] })];
        if (vector.Find("k") is not { } k || vector.Facts.LongestSide is not { } side)
            return null;

        double fundamental = 2 * Math.PI / side;
        int shells = k.Distinct().Count();
        List<double[]> edges = [];
        foreach (int row in block.Rows)
        {
            double first = ((row % shells) + 0.5) * fundamental, last = ((row % shells) + 1.5) * fundamental;
            if (!(k[row] >= first && k[row] < last))
                return null;
            edges.Add([first, last]);
        }
        return [.. edges];
    }

    private static H5File WindowOf(DataVector vector, NamedArray matrix)
    {
        long width = matrix.Shape[1];
        if (vector.Rows.Length * width * vector.Pairs > MostWindowValues)
            throw new InputException(
                $"The window matrix of {vector.Pairs} pairs of tracers is too large for lsstypes. Cut in k, or use text.");

        double[,] values = new double[vector.Rows.Length, width * vector.Pairs];
        foreach (VectorBlock block in vector.Blocks)
        {
            foreach (var (i, row) in block.Rows.Index())
            {
                foreach (var (column, weight) in DataVector.RowOf(matrix, row).Index())
                    values[block.Start + i, (block.Pair * width) + column] = weight;
            }
        }

        double[] k = vector.Array(SurveyLayout.WavenumbersName)!.Values, edges = vector.Array(SurveyLayout.EdgesName)!.Values;
        return new H5File
        {
            ["name"] = "window_matrix",
            ["value"] = values,
            ["observable"] = Observed(new H5Group(), vector),
            ["theory"] = Tree(new H5Group(), vector, _ => ((int[])[0, 2, 4]).Select(ell => (ell, TheoryPole(ell)))),
        };

        H5Group TheoryPole(int ell)
        {
            H5Group pole = Pole(vector, ell, "k", k, new double[k.Length], Array.ConvertAll(k, _ => 1.0));
            pole["k_edges"] = Matrix([.. edges.Zip(edges.Skip(1), (low, high) => new[] { low, high })]);
            return pole;
        }
    }

    /// <summary>lsstypes has no type for n(z), and passes over this group.</summary>
    private static H5Group GroupOf(SampleDistributions distributions)
    {
        var group = new H5Group { ["z_edges"] = distributions.Edges, ["dndz"] = Matrix(distributions.Counts) };
        if (distributions.Densities is { } densities)
            group["nbar"] = Matrix(densities);
        return group;
    }

    private static double[,] Matrix(double[][] rows)
    {
        double[,] matrix = new double[rows.Length, rows[0].Length];
        foreach (var (i, row) in rows.Index())
            Buffer.BlockCopy(row, 0, matrix, i * row.Length * sizeof(double), row.Length * sizeof(double));
        return matrix;
    }
}
