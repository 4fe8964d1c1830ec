using CovFlow.Stages;

namespace CovFlow.Sinks;

internal static class MapWriters
{
    /// <summary>A HEALPix FITS table in RING order, with a column of counts for each redshift bin.</summary>
    public static RealisationWriter Fits(CountMaps maps) => (realisation, path, facts) =>
    {
        using var table = new FitsTable(
            path,
            Enumerable.Range(0, maps.Bins).Select(bin => new TableColumn($"COUNTS_{bin}", "count", ColumnType.Int32)),
            [
                ("PIXTYPE", "HEALPIX"), ("ORDERING", "RING"), ("COORDSYS", "C"), ("NSIDE", maps.Grid.Nside),
                ("FIRSTPIX", 0), ("LASTPIX", maps.Grid.Pixels - 1), ("INDXSCHM", "IMPLICIT"), ("OBJECT", "FULLSKY"),
                .. maps.Edges.Select((edge, i) => ($"ZEDGE{i}", (object)edge)),
                .. facts,
            ]);

        // Every grid has a whole number of runs of 12·nside pixels.
        int run = 12 * maps.Grid.Nside;
        double[] rows = new double[run * maps.Bins];
        for (int first = 0; first < maps.Grid.Pixels; first += run)
        {
            for (int bin = 0; bin < maps.Bins; bin++)
            {
                Span<int> counts = maps.Counts(realisation, bin)[first..];
                for (int i = 0; i < run; i++)
                    rows[(i * maps.Bins) + bin] = counts[i];
            }

            table.Append(rows);
        }

        table.Complete();
    };
}
