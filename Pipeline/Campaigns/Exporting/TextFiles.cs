namespace CovFlow.Campaigns;

/// <summary>Tables that numpy.loadtxt reads without loss: the mean, and beside it the covariance, the windows and n(z).</summary>
internal sealed class TextFiles(string path, DataVector vector)
{
    private readonly List<string> written = [];

    public static List<string> Write(string path, DataVector vector)
    {
        var files = new TextFiles(path, vector);
        files.WriteAll();
        return files.written;
    }

    private static IEnumerable<IEnumerable<double>> RowsOf(Column[] columns) =>
        columns[0].Values.Select((_, row) => columns.Select(column => column.Values[row]));

    private static string NamesOf(IEnumerable<Column> columns) => string.Join(' ', columns.Select(column => column.Name.Replace(' ', '_')));

    private void WriteAll()
    {
        string order = WriteMean();
        if (vector.HasCovariance)
            Table("covariance", [$"The sample covariance of one realisation, with no Hartlap factor. {order}"], vector.CovarianceRows());
        if (vector.Name == AngularPower.Key)
            WriteBandWindows(new KeptBands(vector));
        if (vector.Array(SurveyLayout.MatrixName) is { } matrix)
            WriteWindowMatrix(matrix);
        if (vector.Distributions is { } distributions)
            WriteDistributions(distributions);
    }

    /// <summary>Spectra stand side by side, as in k P0 P2 P4. Any other statistic has one row a bin.</summary>
    /// <returns>A sentence on the order of the data vector.</returns>
    private string WriteMean()
    {
        string[] notes =
        [
            "Before any cut, the statistic's summary says:",
            .. vector.Layout.Notes.Where(note => !note.Contains(".npy", StringComparison.Ordinal)).Select(note => $"  {note}"),
        ];
        Column[]? sideBySide = SpectraSideBySide();
        Column[] columns = sideBySide ?? OneRowABin();
        Table(part: null, [.. notes, NamesOf(columns)], RowsOf(columns));
        return sideBySide is null
            ? "The order is that of the mean's rows."
            : $"The order is all of each column in turn: {NamesOf(columns.Skip(1))}.";
    }

    /// <summary>Null unless the statistic is spectra with the same bins.</summary>
    private Column[]? SpectraSideBySide()
    {
        string? symbol = vector.Name switch
        {
            FieldPower.Key or CataloguePower.Key or Multipoles.Key or SurveyPower.Key => "P",
            CorrelationFunction.Key => "xi",
            AngularPower.Key => "C",
            _ => null,
        };
        string scale = vector.Layout.Coordinates[0].Name;
        double[] places = vector.Values(scale, vector.Blocks[0].Rows);
        if (symbol is null || !vector.Blocks.All(block => vector.Values(scale, block.Rows).SequenceEqual(places)))
            return null;
        return [new(scale, places), .. vector.Blocks.Select(block => new Column(symbol + SuffixOf(block), vector.MeanOf(block)))];
    }

    private Column[] OneRowABin() =>
    [
        .. vector.Layout.Coordinates.Select(column => column with { Values = [.. vector.Rows.Select(row => column.Values[row])] }),
        new("mean", [.. vector.Estimate.Mean]),
    ];

    private string SuffixOf(VectorBlock block) =>
        (vector.Name == AngularPower.Key ? "" : $"{block.Ell}") + (vector.Pairs > 1 ? $":{PairOf(block)}" : "");

    private string PairOf(VectorBlock block) => $"{vector.NameOf(block.A)}:{vector.NameOf(block.B)}";

    private void WriteBandWindows(KeptBands bands)
    {
        if (bands.Windows.Length == 0)
            return;
        string[] notes =
        [
            "Each row takes a full-sky C_ell, from ell = 0, to one band. The windows follow one another, each with all the bands.",
            $"window of each column of the mean: {string.Join(' ', vector.Blocks.Select(bands.WindowOf))}",
        ];
        Table("window", notes, bands.Windows.SelectMany(window => window));
    }

    private void WriteWindowMatrix(NamedArray matrix)
    {
        double[] edges = vector.Array(SurveyLayout.EdgesName)!.Values;
        List<string> notes =
            ["Each row takes P0, then P2, then P4 of its own pair of tracers, at the k of the window_k file, to one bin."];
        if (vector.Array(SurveyLayout.RedshiftName) is { } redshifts)
            notes.Add($"effective redshift of each pair: {string.Join(' ', redshifts.Values.Select(SummaryWriter.Format))}");
        Table("window", notes, vector.Rows.Select(row => DataVector.RowOf(matrix, row)));
        Column[] columns =
            [new("k", vector.Array(SurveyLayout.WavenumbersName)!.Values), new("k_low", edges[..^1]), new("k_high", edges[1..])];
        Table("window_k", ["The theory's bins, in h/Mpc.", NamesOf(columns)], RowsOf(columns));
    }

    private void WriteDistributions(SampleDistributions distributions)
    {
        Column[] columns =
        [
            new("z", distributions.Middles),
            .. vector.Samples.Zip(distributions.Counts, (key, counts) => new Column($"dndz:{vector.NameOf(key)}", counts)),
            .. vector.Samples.Zip(distributions.Densities ?? [], (key, densities) => new Column($"nbar:{vector.NameOf(key)}", densities)),
        ];
        const string Units =
            "Where the mask is 1: dndz is a square degree, against true redshift; any nbar is in (h/Mpc)^3, against observed.";
        Table("nz", [Units, NamesOf(columns)], RowsOf(columns));
    }

    private void Table(string? part, IEnumerable<string> notes, IEnumerable<IEnumerable<double>> rows)
    {
        string[] head =
        [
            $"{vector.Name}: {part ?? "mean"}, from CovFlow {RunFile.Version}",
            .. vector.Facts.Campaign.Length > 0 ? [$"campaign: {vector.Facts.Campaign}"] : (string[])[],
            $"realisations: {vector.Estimate.Count}",
            $"independent_draws: {vector.Estimate.IndependentDraws}",
        ];
        written.Add(part is null ? path : Exporter.Beside(path, part));
        AtomicFile.Write(written[^1], stream =>
        {
            using var writer = new StreamWriter(stream) { NewLine = "\n" };
            foreach (string line in head.Concat(notes))
                writer.WriteLine($"# {ExportFacts.OneLine(line)}");
            foreach (IEnumerable<double> row in rows)
                writer.WriteLine(string.Join(' ', row.Select(SummaryWriter.Format)));
        });
    }
}
