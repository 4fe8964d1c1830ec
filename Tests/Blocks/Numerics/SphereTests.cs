using System.Numerics;
using CsCheck;

namespace CovFlow.Tests.Numerics;

public unsafe class SphereTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(32)]
    public void Nested_pixels_are_the_ring_pixels_once_each_and_hold_their_own_centres(int nside)
    {
        var grid = new Healpix(nside);
        Assert.Equal(Enumerable.Range(0, grid.Pixels), Enumerable.Range(0, grid.Pixels).Select(grid.RingFromNested).Order());
        for (int nested = 0; nested < grid.Pixels; nested++)
        {
            var (x, y, z) = grid.CentreOfNested(nested);
            Assert.Equal(grid.RingFromNested(nested), grid.PixelOf(7 * x, 7 * y, 7 * z));
        }
    }

    [Theory]
    [MemberData(nameof(Samples.Widths), MemberType = typeof(Samples))]
    public void Lanes_find_exactly_the_pixels_that_float64_does(int bits)
    {
        Gen<float> coordinate = Gen.Select(Gen.Double[-1000, 1000], Gen.Int[0, 40])
            .Select((value, kind) => (float)(kind == 0 ? 0 : kind == 1 ? value * 1e-5 : value));
        Gen.Select(Gen.Int[0, 13], coordinate.Array[3 * 4096])
            .ForAll(drawn => Assert.Empty(new Pixels(new Healpix(1 << drawn.Item1), drawn.Item2).RunAt(bits).Wrong), cases: 100);
    }

    [Theory]
    [InlineData(1, 3, 128)]
    [InlineData(8, 24, 128)]
    [InlineData(8, 24, 256)]
    [InlineData(8, 24, 512)]
    [InlineData(32, 40, 512)]
    public void The_analysis_is_the_adjoint_of_a_plain_synthesis(int nside, int lmax, int bits)
    {
        using var team = new Team(2, (LaneWidth)bits);
        using var memory = new NativeBuffer(Harmonics.BytesFor(lmax));
        var (grid, random, given) = (new Healpix(nside), new Random(1), new Harmonics(lmax, memory));
        for (int m = 0; m <= lmax; m++)
        {
            foreach (ref Complex value in given.Order(m))
                value = new(random.NextDouble() - 0.5, m == 0 ? 0 : random.NextDouble() - 0.5);
        }

        double[] map = [.. Enumerable.Range(0, grid.Pixels).Select(_ => random.NextDouble())];
        double[] cross = new HarmonicAnalysis(grid, lmax)
            .Run((first, values) => map.AsSpan(first, values.Length).CopyTo(values), team, given.CrossSpectrum);
        double[] synthesised = given.Synthesise(grid, [.. Enumerable.Repeat(1.0, lmax + 1)]);
        Expect.Close(
            grid.PixelArea * map.Zip(synthesised, (a, b) => a * b).Sum(), cross.Select((value, l) => ((2 * l) + 1) * value).Sum(), 1e-9);
    }

    /// <summary>By the addition theorem, two points γ apart give Ω²(2 + 2P_ℓ(cos γ))/4π, at any ℓ and however near a pole.</summary>
    [Theory]
    [InlineData(256, 768, 128)]
    [InlineData(1024, 2300, 512)]
    public void Two_points_have_the_spectrum_of_the_addition_theorem(int nside, int lmax, int bits)
    {
        using var team = new Team(2, (LaneWidth)bits);
        var grid = new Healpix(nside);
        int[] nested = [(nside * nside * 7 / 8) + 11, 8 * nside * nside];
        int[] pixels = [.. nested.Select(grid.RingFromNested)];
        double[] spectrum = new HarmonicAnalysis(grid, lmax).Run(
            (first, values) =>
            {
                for (int i = 0; i < values.Length; i++)
                    values[i] = first + i == pixels[0] || first + i == pixels[1] ? 1 / grid.PixelArea : 0;
            },
            team,
            harmonics => harmonics.CrossSpectrum(harmonics));
        var (a, b) = (grid.CentreOfNested(nested[0]), grid.CentreOfNested(nested[1]));
        double[] legendre = new double[lmax + 1];
        Legendre.Fill((a.X * b.X) + (a.Y * b.Y) + (a.Z * b.Z), legendre);
        Expect.Close([.. legendre.Select(p => (1 + p) / (2 * Math.PI))], spectrum, 1e-9);
    }

    /// <summary>The values are those of the HEALPix distribution's table for nside 16.</summary>
    [Fact]
    public void The_pixel_window_is_the_published_one() =>
        Expect.Close([1, 0.9869794, 0.95154346, 0.89569562, 0.82252348],
            [.. PixelWindow.Squared(16, 32).Where((_, l) => l % 8 == 0).Select(Math.Sqrt)], 1e-4);

    private sealed class Pixels(Healpix grid, float[] coordinates) : ILaneWork<float>
    {
        public (float, float, float)[] Wrong { get; private set; } = [];

        void ILaneWork<float>.Run<V>(int item, Worker worker)
        {
            int[] found = new int[4096];
            fixed (float* x = coordinates)
            fixed (int* pixels = found)
                Pixeliser.Find<V>(grid, x, x + 4096, x + 8192, 4096, pixels, worker);
            Wrong =
            [
                .. found.Select((_, i) => (X: coordinates[i], Y: coordinates[4096 + i], Z: coordinates[8192 + i]))
                    .Where((p, i) => found[i] != grid.PixelOf(p.X, p.Y, p.Z)),
            ];
        }
    }
}
