namespace CovFlow.Models;

/// <summary>The sums of the weights of randoms, and of their squares, in each pixel in RING order.</summary>
internal sealed class SkyCounts(Healpix grid)
{
    public Healpix Grid => grid;

    /// <summary>The two sums lie side by side, so that a random costs one miss of the cache.</summary>
    public (float Weight, float Squares)[] Pixels { get; } = new (float, float)[grid.Pixels];

    public void Add(int pixel, double weight)
    {
        ref var sums = ref Pixels[pixel];
        sums.Weight += (float)weight;
        sums.Squares += (float)(weight * weight);
    }

    /// <summary>The effective number of other randoms in a random's pixel, Σ(W² − S)/ΣS. It needs no knowledge of the area.</summary>
    public double Companions()
    {
        double pairs = 0, squares = 0;
        foreach (var pixel in Pixels)
        {
            pairs += (double)pixel.Weight * pixel.Weight;
            squares += pixel.Squares;
        }

        return (pairs / squares) - 1;
    }

    /// <summary>The counts at half the nside.</summary>
    public SkyCounts Coarser()
    {
        var coarse = new SkyCounts(new Healpix(grid.Nside / 2));
        for (int nested = 0; nested < coarse.Pixels.Length; nested++)
        {
            ref var sums = ref coarse.Pixels[coarse.Grid.RingFromNested(nested)];
            for (int child = 0; child < 4; child++)
            {
                var (weight, squares) = Pixels[grid.RingFromNested((4 * nested) + child)];
                sums = (sums.Weight + weight, sums.Squares + squares);
            }
        }

        return coarse;
    }

    /// <summary>Whether the eight pixels around this one have randoms too, so that the footprint's edge does not cross it.</summary>
    public bool IsSurrounded(int nested)
    {
        var (x, y, z) = grid.CentreOfNested(nested);
        double sine = Math.Sqrt((x * x) + (y * y)), step = 1.2 * Math.Sqrt(grid.PixelArea) / sine;
        for (int east = -1; east <= 1; east++)
        {
            for (int north = -1; north <= 1; north++)
            {
                double towardsX = (-east * y) - (north * z * x), towardsY = (east * x) - (north * z * y), towardsZ = north * sine * sine;
                if (Pixels[grid.PixelOf(x + (step * towardsX), y + (step * towardsY), z + (step * towardsZ))].Weight == 0)
                    return false;
            }
        }

        return true;
    }
}
