using System.Numerics;
using System.Runtime.CompilerServices;

namespace CovFlow.Models;

/// <summary>
/// The bins of a bispectrum: triples of bands whose centres can make a triangle, and sums over their closed triangles.
/// </summary>
/// <remarks>Σ f(k₁) g(k₂) h(k₃) over k₁ + k₂ + k₃ = 0 is the mean over a grid of the product of the three transforms.</remarks>
internal sealed class Triangles : IDisposable
{
    private readonly Sides sides;
    private Octant[]? masks;
    private double[]? counts;

    /// <param name="width">Band b holds shells b·width + 1 to (b + 1)·width, in fundamentals of the shortest side.</param>
    public Triangles(Sides sides, int bands, int width)
    {
        (this.sides, Bands, Width) = (sides, bands, width);
        Largest = ReachOf(bands - 1);

        // On a grid of over three times the largest component, no open triangle can close through the period.
        Box = new Box(GridShape.Of(axis => GridSizes.AtLeast((3 * Largest[axis]) + 1)), sides);
        Bins = [.. from i in Enumerable.Range(0, bands)
                   from j in Enumerable.Range(i, bands - i)
                   from l in Enumerable.Range(j, bands - j)
                   where Centre(l) <= Centre(i) + Centre(j)
                   select (i, j, l)];

        double Centre(int band) => (band * width) + ((width + 1) / 2.0);
    }

    public int Bands { get; }

    public int Width { get; }

    /// <summary>The greatest wavenumber of any band along each axis.</summary>
    public GridShape Largest { get; }

    /// <summary>The grid that products are taken on.</summary>
    public Box Box { get; }

    public IReadOnlyList<(int I, int J, int L)> Bins { get; }

    /// <summary>A shell's width over k_f.</summary>
    private double Unit => sides.Longest / sides.Shortest;

    /// <summary>The band of a mode; −1 if it is in none.</summary>
    public int BandOf(int x, int y, int z)
    {
        int shell = (int)((Math.Sqrt(sides.Square(x, y, z)) / Unit) + 0.5);
        return shell > 0 && shell <= Bands * Width ? (shell - 1) / Width : -1;
    }

    /// <summary>The |k|/k_f at which a band ends.</summary>
    public double RadiusOf(int band) => (((band + 1) * Width) + 0.5) * Unit;

    /// <summary>A band's greatest wavenumber along each axis.</summary>
    public GridShape ReachOf(int band) => GridShape.Of(axis => (int)((RadiusOf(band) / sides.Step(axis)) + 1e-9));

    /// <summary>The transforms of 1 on each band.</summary>
    public Octant[] Masks(Team team) => masks ??= Transforms((_, _, _) => 1, team);

    /// <summary>The number of ordered triples of modes in each bin.</summary>
    public double[] Counts(Team team) =>
        counts ??= [.. Sums(Masks(team), Masks(team), Masks(team), team).Select(count => Math.Round(count))];

    /// <summary>The transforms of an even function on each band alone, which pass to the caller unless it gave the octants.</summary>
    public Octant[] Transforms(Func<int, int, int, double> function, Team team, Octant[]? octants = null)
    {
        octants ??= [.. Enumerable.Range(0, Bands).Select(_ => new Octant(Box.Shape))];
        octants[0].ForRows(team, (x, z, _) =>
        {
            foreach (Octant octant in octants)
                octant.PaddedRow(x, z).Clear();
            for (int y = 0; y <= Largest.Y && x <= Largest.X && z <= Largest.Z; y++)
            {
                if (BandOf(x, y, z) is >= 0 and var band)
                    octants[band][x, y, z] = function(x, y, z);
            }
        });
        foreach (Octant octant in octants)
            CosineTransform.Apply(octant, 1, team);
        return octants;
    }

    public double[] Sums(Octant[] first, Octant[] second, Octant[] third, Team team)
    {
        Octant shape = first[0];
        using var sums = new PartialSums(shape.X.Extent, Bins.Count);
        team.For(shape.X.Extent, (x, _) =>
        {
            for (int z = 0; z < shape.Z.Extent; z++)
            {
                for (int bin = 0; bin < Bins.Count; bin++)
                    sums[x][bin] += shape.X.Copies(x) * shape.Z.Copies(z)
                        * RowSum(first[Bins[bin].I].Row(x, z), second[Bins[bin].J].Row(x, z), third[Bins[bin].L].Row(x, z));
            }
        });
        return [.. sums.Total().Select(sum => sum / shape.Cells)];
    }

    /// <summary>The mean over each bin's triangles of f(k₁) g(k₂) h(k₃) + g(k₁) h(k₂) f(k₃) + h(k₁) f(k₂) g(k₃).</summary>
    public double[] CyclicMeans(Octant[] f, Octant[] g, Octant[] h, Team team) =>
        [.. Sums(f, g, h, team).Zip(Sums(g, h, f, team), Sums(h, f, g, team))
            .Zip(Counts(team), (sums, count) => (sums.First + sums.Second + sums.Third) / count)];

    public void Dispose() => Array.ForEach(masks ?? [], mask => mask.Dispose());

    [MethodImpl(Jit.Kernel)]
    private static double RowSum(ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> c)
    {
        Vector<double> lanes = default;
        int y = 0;
        for (int width = Vector<double>.Count; y + width <= a.Length; y += width)
            lanes += new Vector<double>(a[y..]) * new Vector<double>(b[y..]) * new Vector<double>(c[y..]);
        double sum = Vector.Sum(lanes);
        for (; y < a.Length; y++)
            sum += a[y] * b[y] * c[y];
        return (2 * sum) - (a[0] * b[0] * c[0]) - (a[^1] * b[^1] * c[^1]);
    }
}
