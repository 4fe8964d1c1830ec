namespace CovFlow.Campaigns;

/// <summary>A mask's completeness, over the part of the sky that holds it. Angles are in degrees.</summary>
/// <param name="West">Below 0 for a footprint that crosses RA = 0.</param>
/// <param name="Percent">By right ascension, and then declination.</param>
internal sealed record SkyPicture(double West, double East, double South, double North, int[][] Percent)
{
    private const int Columns = 240, Rows = 150, FinestNside = 128;

    public static SkyPicture Of(SkyMask mask)
    {
        var grid = new Healpix(Math.Min(mask.Grid.Nside, FinestNside));
        float[] seen = mask.Grid.Resample(mask.Completeness, grid);
        (double Ra, double Dec)[] open =
        [
            .. Enumerable.Range(0, grid.Pixels).Where(nested => seen[grid.RingFromNested(nested)] > 0)
                .Select(grid.CentreOfNested).Select(centre => SurveyColumns.AnglesOf(centre.X, centre.Y, centre.Z)),
        ];
        double[] plain = [.. open.Select(pixel => pixel.Ra)], centred = [.. plain.Select(ra => ra > 180 ? ra - 360 : ra)];
        double margin = 2 * double.RadiansToDegrees(SkyMask.PixelRadius / grid.Nside);
        bool crossesZero = centred.Max() - centred.Min() < plain.Max() - plain.Min() - (2 * margin);
        var (ascensions, start) = crossesZero ? (centred, -180) : (plain, 0);
        double west = Math.Max(start, ascensions.Min() - margin), east = Math.Min(start + 360, ascensions.Max() + margin);
        double south = Math.Max(-90, open.Min(pixel => pixel.Dec) - margin), north = Math.Min(90, open.Max(pixel => pixel.Dec) + margin);
        return new(west, east, south, north, [.. Enumerable.Range(0, Columns).Select(Column)]);

        int[] Column(int column) => [.. Enumerable.Range(0, Rows).Select(row => PercentAt(column, row))];

        int PercentAt(int column, int row)
        {
            var (y, x) = double.SinCosPi(double.Lerp(west, east, (column + 0.5) / Columns) / 180);
            var (z, across) = double.SinCosPi(double.Lerp(south, north, (row + 0.5) / Rows) / 180);
            return (int)Math.Round(100 * mask.Completeness[mask.Grid.PixelOf(across * x, across * y, z)]);
        }
    }
}
