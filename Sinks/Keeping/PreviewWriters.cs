using CovFlow.Stages;

namespace CovFlow.Sinks;

/// <summary>The small picture of a realisation that the report shows, as a float64 .npy matrix.</summary>
internal static class PreviewWriters
{
    private const int WidestSlice = 360, Columns = 360, Rows = 180;

    /// <summary>δ in the plane z = 0, by x and y. A large grid is thinned.</summary>
    public static RealisationWriter Slice { get; } = (realisation, path, _) =>
    {
        var shape = realisation.Box.Shape;
        int step = (Math.Max(shape.X, shape.Y) + WidestSlice - 1) / WidestSlice;
        double[,] slice = new double[shape.X / step, shape.Y / step];
        for (int x = 0; x < slice.GetLength(0); x++)
        {
            for (int y = 0; y < slice.GetLength(1); y++)
                slice[x, y] = realisation.Field[x * step, y * step, 0];
        }

        NpyWriter.Write(path, slice);
    };

    /// <summary>Objects a square degree, all redshift bins together, by whole degrees of right ascension and declination.</summary>
    public static RealisationWriter Sky(CountMaps maps) => (realisation, path, _) =>
    {
        // A pixel is 58.6/nside degrees across; each cell is sampled about once a pixel.
        int samples = Math.Clamp(maps.Grid.Nside / 58, 1, 6);
        double weight = Math.Pow(Math.PI / 180 / samples, 2) / maps.Grid.PixelArea;
        var azimuths = Enumerable.Range(0, Columns * samples).Select(i => double.SinCosPi(2 * (i + 0.5) / (Columns * samples))).ToArray();
        double[,] density = new double[Columns, Rows];
        for (int bin = 0; bin < maps.Bins; bin++)
        {
            Span<int> counts = maps.Counts(realisation, bin);
            for (int j = 0; j < Rows * samples; j++)
            {
                var (z, across) = double.SinCosPi(((j + 0.5) / (Rows * samples)) - 0.5);
                for (int i = 0; i < azimuths.Length; i++)
                    density[i / samples, j / samples] +=
                        weight * counts[maps.Grid.PixelOf(across * azimuths[i].CosPi, across * azimuths[i].SinPi, z)];
            }
        }

        NpyWriter.Write(path, density);
    };
}
