namespace CovFlow.Models;

/// <summary>The least and greatest coordinates of a survey, from its observer.</summary>
internal readonly record struct Bounds(Point Low, Point High)
{
    private const int FinestNside = 256;

    public Point Span => Combine(High, Low, (high, low) => high - low);

    public Point Middle => Combine(High, Low, (high, low) => (high + low) / 2);

    /// <summary>Those of the part of a shell that a mask leaves open.</summary>
    public static Bounds Of(double near, double far, SkyMask? mask)
    {
        Bounds directions = mask is null ? new(new(-1, -1, -1), new(1, 1, 1)) : OfDirections(mask);
        return directions.Times(near).Including(directions.Times(far));
    }

    public Bounds Including(Bounds other) => new(Combine(Low, other.Low, Math.Min), Combine(High, other.High, Math.Max));

    private static Point Combine(Point a, Point b, Func<double, double, double> pick) => Point.Of(axis => pick(a[axis], b[axis]));

    private static Bounds OfDirections(SkyMask mask)
    {
        var grid = new Healpix(Math.Min(mask.Grid.Nside, FinestNside));
        float[] seen = mask.Grid.Resample(mask.Completeness, grid);
        Point least = new(1, 1, 1), greatest = new(-1, -1, -1);
        for (int nested = 0; nested < grid.Pixels; nested++)
        {
            if (seen[grid.RingFromNested(nested)] == 0)
                continue;

            var (x, y, z) = grid.CentreOfNested(nested);
            least = new(Math.Min(least.X, x), Math.Min(least.Y, y), Math.Min(least.Z, z));
            greatest = new(Math.Max(greatest.X, x), Math.Max(greatest.Y, y), Math.Max(greatest.Z, z));
        }

        double pixel = SkyMask.PixelRadius / grid.Nside;
        return new(Point.Of(axis => Turned(least[axis], pixel)), Point.Of(axis => Turned(greatest[axis], -pixel)));

        static double Turned(double cosine, double angle) => Math.Cos(Math.Clamp(Math.Acos(cosine) + angle, 0, Math.PI));
    }

    private Bounds Times(double factor) => new(Low.Times(factor), High.Times(factor));
}
