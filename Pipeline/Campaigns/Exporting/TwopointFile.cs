namespace CovFlow.Campaigns;

/// <summary>Angular spectra as CosmoSIS's 2pt FITS: the covariance, a table for each pair of tracers, and each tracer's n(z).</summary>
internal static class TwopointFile
{
    /// <summary>The format's code for galaxy positions in Fourier space.</summary>
    private const string Positions = "GPF";

    public static IReadOnlyList<string> Write(string path, DataVector vector, List<CampaignMessage> messages)
    {
        var bands = new KeptBands(vector);
        VectorBlock[][] spectra = [.. vector.Blocks.GroupBy(block => (block.A.Tracer, block.B.Tracer)).Select(group => group.ToArray())];
        (string, object)[] counts = [("NREAL", vector.Estimate.Count), ("NDRAWS", vector.Estimate.IndependentDraws)];
        AtomicFile.Write(path, stream =>
        {
            var file = new FitsUnits(stream, [("CREATOR", $"CovFlow {RunFile.Version}"), ("CAMPAIGN", vector.Facts.Campaign), .. counts]);
            if (vector.HasCovariance)
                AddCovariance(file, vector, spectra, counts);

            foreach (VectorBlock[] blocks in spectra)
                AddSpectrum(file, vector, blocks, bands);
            if (vector.Distributions is { } distributions)
                AddKernels(file, vector, distributions);
            if (bands.Windows is [[var first, ..] window, ..])
            {
                int[] shape = [bands.Windows.Length, window.Length, first.Length];
                file.AddImage(shape, bands.Windows.SelectMany(rows => rows), [("EXTNAME", "BAND_WINDOWS")]);
            }
        });

        if (bands.Windows.Any(window => window[0].Skip((int)bands.Limits[0].Last + 1).Any(weight => weight != 0)))
            messages.Add(CampaignMessage.Warning(
                $"The mask mixes these bands, and CosmoSIS applies no windows from a 2pt file. Apply BAND_WINDOWS yourself, or use sacc."));
        foreach (SampleKey moved in vector.Samples.Where(key => NumberOf(vector, key) != key.Bin + 1))
            messages.Add(
                CampaignMessage.Note($"{vector.NameOf(moved)} is BIN{NumberOf(vector, moved)}, as its tracer has empty bins below it."));
        return [path];
    }

    private static bool HasOneTracer(DataVector vector) => vector.Samples[^1].Tracer == 0;

    private static string SpectrumName(DataVector vector, VectorBlock block) =>
        HasOneTracer(vector) ? "galaxy_cl" : $"galaxy_cl_{block.A.Tracer}_{block.B.Tracer}";

    private static string KernelName(DataVector vector, int tracer) =>
        HasOneTracer(vector) ? "nz_lens" : $"nz_{vector.Facts.TracerName(tracer)}";

    /// <summary>A tracer's bins are numbered from 1, with no gaps.</summary>
    private static int NumberOf(DataVector vector, SampleKey key) =>
        vector.Samples.Count(other => other.Tracer == key.Tracer && other.Bin <= key.Bin);

    private static void AddCovariance(FitsUnits file, DataVector vector, VectorBlock[][] spectra, (string, object)[] counts)
    {
        List<(string, object)> cards = [("COVDATA", true), ("EXTNAME", "COVMAT"), .. counts];
        foreach (var (i, blocks) in spectra.Index())
        {
            cards.Add(($"STRT_{i}", blocks[0].Start));
            cards.Add(($"NAME_{i}", SpectrumName(vector, blocks[0])));
        }
        file.AddImage([vector.Rows.Length, vector.Rows.Length], vector.CovarianceRows(), cards);
    }

    private static void AddSpectrum(FitsUnits file, DataVector vector, VectorBlock[] blocks, KeptBands bands)
    {
        (VectorBlock Block, int Band)[] points = [.. blocks.SelectMany(block => block.Rows.Select((_, band) => (block, band)))];
        List<FitsColumn> columns =
        [
            FitsColumn.Integers("BIN1", points.Select(point => (long)NumberOf(vector, point.Block.A))),
            FitsColumn.Integers("BIN2", points.Select(point => (long)NumberOf(vector, point.Block.B))),
            FitsColumn.Integers("ANGBIN", points.Select(point => (long)point.Band)),
            FitsColumn.Numbers("VALUE", blocks.SelectMany(vector.MeanOf)),
            FitsColumn.Numbers("ANG", points.Select(point => bands.Ell[point.Band])),
            FitsColumn.Numbers("ANGLEMIN", points.Select(point => bands.Limits[point.Band].First - 0.5)),
            FitsColumn.Numbers("ANGLEMAX", points.Select(point => bands.Limits[point.Band].Last + 0.5)),
        ];
        List<(string, object)> cards =
        [
            ("2PTDATA", true), ("EXTNAME", SpectrumName(vector, blocks[0])), ("QUANT1", Positions), ("QUANT2", Positions),
            ("KERNEL_1", KernelName(vector, blocks[0].A.Tracer)), ("KERNEL_2", KernelName(vector, blocks[0].B.Tracer)),
            ("N_ZBIN_1", blocks.DistinctBy(block => block.A).Count()), ("N_ZBIN_2", blocks.DistinctBy(block => block.B).Count()),
            ("WINDOWS", "SAMPLE"), ("N_ANG", bands.Ell.Length), ("MD_NREAL", vector.Estimate.Count),
        ];
        if (bands.Windows.Length > 0)
            cards.Add(("MD_WIND", bands.WindowOf(blocks[0])));
        file.AddTable(points.Length, columns, cards);
    }

    private static void AddKernels(FitsUnits file, DataVector vector, SampleDistributions distributions)
    {
        const double SquareArcminutesInASquareDegree = 3600;
        double[] edges = distributions.Edges;
        foreach (var maps in vector.Samples.Zip(distributions.Counts).GroupBy(map => map.First.Tracer, map => map.Second))
        {
            FitsColumn[] columns =
            [
                FitsColumn.Numbers("Z_LOW", edges[..^1]),
                FitsColumn.Numbers("Z_MID", distributions.Middles),
                FitsColumn.Numbers("Z_HIGH", edges[1..]),
                .. maps.Select((counts, i) => FitsColumn.Numbers($"BIN{i + 1}", counts)),
            ];
            var densities = maps.Select((counts, i) =>
                ($"NGAL_{i + 1}", (object)(counts.Sum() * (edges[1] - edges[0]) / SquareArcminutesInASquareDegree)));
            file.AddTable(edges.Length - 1, columns, [("NZDATA", true), ("EXTNAME", KernelName(vector, maps.Key)), .. densities]);
        }
    }
}
