namespace CovFlow.Campaigns;

/// <summary>Angular spectra in version 2 of SACC's FITS: a table for each tracer and window, the covariance, and the data.</summary>
internal static class SaccFile
{
    private const string Quantity = "galaxy_density", DataType = "galaxy_density_cl";

    public static IReadOnlyList<string> Write(string path, DataVector vector)
    {
        var bands = new KeptBands(vector);
        AtomicFile.Write(path, stream =>
        {
            var file = new FitsUnits(stream, [("SACCFVER", 2)]);
            AddTracers(file, vector);
            foreach (var (number, window) in bands.Windows.Index())
                AddWindow(file, number, window);
            int size = vector.Rows.Length;
            if (vector.HasCovariance)
            {
                var rows = FitsColumn.Arrays("row", size, vector.CovarianceRows());
                file.AddTable(size, [rows], [("SIZE", size), .. Cards("covariance", "full", "cov")]);
            }

            AddData(file, vector, bands);
            AddMetadata(file, vector);
        });
        return [path];
    }

    private static (string, object)[] Cards(string type, string kind, object name) =>
        [("SACCTYPE", type), ("SACCCLSS", kind), ("SACCNAME", name), ("EXTNAME", $"{type}:{kind}:{name}")];

    /// <summary>SACC calls each map a tracer. One with no n(z) is of its class Misc.</summary>
    private static void AddTracers(FitsUnits file, DataVector vector)
    {
        string[] names = [.. vector.Samples.Select(vector.NameOf)];
        if (vector.Distributions is not { } distributions)
        {
            FitsColumn[] columns = [FitsColumn.Texts("name", names), FitsColumn.Texts("quantity", [.. names.Select(_ => Quantity)])];
            file.AddTable(names.Length, columns, Cards("tracer", "Misc", "maps"));
            return;
        }

        foreach (var (name, counts) in names.Zip(distributions.Counts))
        {
            FitsColumn[] columns = [FitsColumn.Numbers("z", distributions.Middles), FitsColumn.Numbers("nz", counts)];
            file.AddTable(counts.Length, columns, [("SACCQTTY", Quantity), .. Cards("tracer", "NZ", name)]);
        }
    }

    private static void AddWindow(FitsUnits file, int number, double[][] window)
    {
        int[] ells = [.. Enumerable.Range(0, window[0].Length)];
        FitsColumn[] columns =
        [
            FitsColumn.Integers("values", ells.Select(l => (long)l)),
            FitsColumn.Arrays("weight", window.Length, ells.Select(l => Array.ConvertAll(window, band => band[l]))),
        ];
        file.AddTable(ells.Length, columns, Cards("window", "Bandpower", number));
    }

    private static void AddData(FitsUnits file, DataVector vector, KeptBands bands)
    {
        (VectorBlock Block, int Band)[] points = [.. vector.Blocks.SelectMany(block => block.Rows.Select((_, band) => (block, band)))];
        Dictionary<SampleKey, string> names = vector.Samples.ToDictionary(key => key, vector.NameOf);
        List<FitsColumn> columns =
        [
            FitsColumn.Texts("tracer_0", [.. points.Select(point => names[point.Block.A])]),
            FitsColumn.Texts("tracer_1", [.. points.Select(point => names[point.Block.B])]),
            FitsColumn.Numbers("value", vector.Estimate.Mean),
            FitsColumn.Integers("sacc_ordering", points.Select((_, place) => (long)place)),
        ];
        if (bands.Windows.Length > 0)
        {
            columns.Add(FitsColumn.Integers("window_ind", points.Select(point => (long)point.Band)));
            columns.Add(FitsColumn.Integers("window", points.Select(point => (long)bands.WindowOf(point.Block))));
        }

        columns.Add(FitsColumn.Numbers("ell", points.Select(point => bands.Ell[point.Band])));
        file.AddTable(points.Length, columns, [("NTRACER", 2), ("SACCTYPE", "data"), ("SACCNAME", DataType)]);
    }

    private static void AddMetadata(FitsUnits file, DataVector vector)
    {
        List<FitsColumn> columns =
        [
            FitsColumn.Integers("nreal", [vector.Estimate.Count]),
            FitsColumn.Integers("ndraws", [vector.Estimate.IndependentDraws]),
            FitsColumn.Texts("creator", [$"CovFlow {RunFile.Version}"]),
        ];
        if (!string.IsNullOrWhiteSpace(vector.Facts.Campaign))
            columns.Add(FitsColumn.Texts("campaign", [vector.Facts.Campaign]));
        file.AddTable(1, columns, Cards("metadata", "metadata", "metadata"));
    }
}
