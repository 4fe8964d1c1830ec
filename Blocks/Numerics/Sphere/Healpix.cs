using System.Numerics;

namespace CovFlow.Numerics;

/// <summary>The HEALPix grid in RING order (Górski et al. 2005). Rings are numbered from 1 at the north pole to 4·nside − 1.</summary>
internal sealed class Healpix
{
    public const int LargestNside = 8192;

    /// <summary>For each base face, its southern corner's ring over nside, and its centre's longitude over π/4.</summary>
    private static readonly (int Ring, int Longitude)[] Faces =
        [.. Enumerable.Range(0, 12).Select(face => (2 + (face / 4), (2 * (face % 4)) + (face / 4 == 1 ? 0 : 1)))];

    private readonly int[] starts;

    public Healpix(int nside)
    {
        if (!BitOperations.IsPow2(nside) || nside > LargestNside)
            throw new ArgumentOutOfRangeException(nameof(nside), nside, $"nside must be a power of two up to {LargestNside}.");
        Nside = nside;
        starts = new int[(4 * nside) + 1];
        for (int ring = 1; ring < 4 * nside; ring++)
            starts[ring + 1] = starts[ring] + RingLength(ring);
    }

    public int Nside { get; }

    public int Pixels => starts[^1];

    public double PixelArea => 4 * Math.PI / Pixels;

    /// <summary>The first pixel of each ring, by its number.</summary>
    public ReadOnlySpan<int> RingStarts => starts;

    /// <summary>The direction of a point on a base face, whose coordinates run from 0 at its southern corner to 1.</summary>
    public static (double X, double Y, double Z) OnFace(int face, double u, double v)
    {
        double ring = Faces[face].Ring - u - v, width = Math.Min(1, Math.Min(ring, 4 - ring));
        double z = width < 1 ? Math.CopySign(1 - (width * width / 3), 2 - ring) : (2 - ring) * 2 / 3, sine = Math.Sqrt((1 - z) * (1 + z));
        var (y, x) = double.SinCosPi((Faces[face].Longitude + ((u - v) / width)) / 4);
        return (sine * x, sine * y, z);
    }

    public int RingLength(int ring) => 4 * Math.Min(Nside, Math.Min(ring, (4 * Nside) - ring));

    /// <summary>Whether the ring's first pixel is half a step east of φ = 0, rather than on it.</summary>
    public bool IsShifted(int ring) => ring < Nside || ring > 3 * Nside || (ring - Nside) % 2 == 0;

    /// <summary>cos θ and sin θ of a ring of the northern half.</summary>
    public (double Cos, double Sin) Colatitude(int ring)
    {
        double drop = ring < Nside ? (double)ring * ring / (3.0 * Nside * Nside) : 1 - (((2.0 * Nside) - ring) * 2 / (3 * Nside));
        return (1 - drop, Math.Sqrt(drop * (2 - drop)));
    }

    /// <summary>The pixel in the direction of a vector. The null vector counts as along x.</summary>
    public int PixelOf(double x, double y, double z)
    {
        double across = (x * x) + (y * y), length = Math.Sqrt(across + (z * z)), cosine = z == 0 ? 0 : z / length;
        double turn = 2 * double.Atan2Pi(y, x);
        turn = turn >= 0 ? turn : Math.Min(turn + 4, Math.BitDecrement(4.0));
        if (Math.Abs(cosine) <= 2.0 / 3)
        {
            // The numbers of the rising and falling pixel edges below the point.
            int rising = (int)(Nside * (0.5 + turn - (0.75 * cosine))), falling = (int)(Nside * (0.5 + turn + (0.75 * cosine)));
            return starts[(2 * Nside) + rising - falling] + (((rising + falling - Nside + 1) / 2) & ((4 * Nside) - 1));
        }

        double fromPole = Nside * Math.Sqrt(3 * across / (1 + Math.Abs(cosine))) / length, part = turn - Math.Floor(turn);
        int ring = (int)(part * fromPole) + (int)((1 - part) * fromPole) + 1;
        return starts[z > 0 ? ring : (4 * Nside) - ring] + Math.Min((int)(turn * ring), (4 * ring) - 1);
    }

    public (double X, double Y, double Z) CentreOfNested(int nested) => WithinNested(nested, 0.5, 0.5);

    /// <summary>A direction in a pixel. Shares that are uniform from 0 to 1 cover it evenly.</summary>
    public (double X, double Y, double Z) WithinNested(int nested, double shareOfU, double shareOfV)
    {
        var (face, u, v) = SplitNested(nested);
        return OnFace(face, (u + shareOfU) / Nside, (v + shareOfV) / Nside);
    }

    public int RingFromNested(int nested)
    {
        var (face, u, v) = SplitNested(nested);
        int ring = (Faces[face].Ring * Nside) - u - v - 1, length = RingLength(ring);
        int halfSteps = (Faces[face].Longitude * (length / 4)) + u - v - (IsShifted(ring) ? 1 : 0);
        return starts[ring] + (((halfSteps / 2) + length) % length);
    }

    /// <summary>The same map on another grid: means of pixels if that is coarser, and copies if it is finer.</summary>
    public float[] Resample(float[] map, Healpix other)
    {
        if (other.Nside == Nside)
            return map;
        float[] result = new float[other.Pixels];
        int children = Math.Max(1, Pixels / other.Pixels), siblings = Math.Max(1, other.Pixels / Pixels);
        for (int nested = 0; nested < result.Length; nested++)
        {
            double sum = 0;
            for (int child = 0; child < children; child++)
                sum += map[RingFromNested((nested / siblings * children) + child)];
            result[other.RingFromNested(nested)] = (float)(sum / children);
        }

        return result;
    }

    /// <summary>A nested index is a face, and then the bits of the two coordinates on it in turn.</summary>
    private (int Face, int U, int V) SplitNested(int nested)
    {
        int face = Math.DivRem(nested, Nside * Nside, out int within);
        return (face, EvenBits(within), EvenBits(within >> 1));

        static int EvenBits(int bits)
        {
            bits &= 0x55555555;
            bits = (bits | (bits >> 1)) & 0x33333333;
            bits = (bits | (bits >> 2)) & 0x0F0F0F0F;
            bits = (bits | (bits >> 4)) & 0x00FF00FF;
            return (bits | (bits >> 8)) & 0xFFFF;
        }
    }
}
