namespace CovFlow.Models;

/// <summary>The share of objects that are seen in each pixel, from 0 to 1, in RING order.</summary>
internal sealed class SkyMask(Healpix grid, float[] completeness)
{
    /// <summary>No point of a pixel is further than this over nside from its centre.</summary>
    public const double PixelRadius = 1.07;

    public Healpix Grid => grid;

    public float[] Completeness => completeness;

    public double Mean { get; } = SumOf(completeness) / completeness.Length;

    public long Bytes => (long)sizeof(float) * completeness.Length;

    /// <summary>A function that gives, for a direction, an angle within which the mask is sure to be zero.</summary>
    public Func<double, double, double, double> Clearance()
    {
        var coarse = new Healpix(16);
        float[] seen = grid.Resample(completeness, coarse);
        var centres = new (double X, double Y, double Z)[coarse.Pixels];
        for (int nested = 0; nested < centres.Length; nested++)
            centres[coarse.RingFromNested(nested)] = coarse.CentreOfNested(nested);
        var open = centres.Where((_, pixel) => seen[pixel] > 0).ToArray();
        double[] angles = [.. centres.Select(a => Math.Acos(Math.Min(1, open.Max(b => (a.X * b.X) + (a.Y * b.Y) + (a.Z * b.Z)))))];
        return (x, y, z) => angles[coarse.PixelOf(x, y, z)] - (2 * PixelRadius / coarse.Nside);
    }

    private static double SumOf(float[] values)
    {
        double sum = 0;
        foreach (float value in values)
            sum += value;
        return sum;
    }
}
