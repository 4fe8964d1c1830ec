using System.Numerics;
using CsCheck;
using MathNet.Numerics.IntegralTransforms;

namespace CovFlow.Tests.Numerics;

public unsafe class FourierTests
{
    private static readonly int[] Sizes = [8, 10, 12, 16, 18, 20, 24, 30, 32, 36, 40, 48, 50, 54, 64];

    public static IEnumerable<object[]> SizesAndWidths =>
        from size in Sizes from bits in (int[])[128, 256, 512] select (object[])[size, bits];

    [Theory]
    [MemberData(nameof(SizesAndWidths))]
    public void Forward_agrees_with_a_float64_oracle_and_inverse_undoes_it(int n, int bits)
    {
        using var team = new Team(2, (LaneWidth)bits);
        using var grid = new Grid<float>(n);
        Complex[] oracle = Fill(grid, seed: n);
        Complex[] original = [.. oracle];
        Transform(oracle, n);

        GridFft<float>.Forward(grid, grid, team);
        Assert.InRange(RmsError(Samples.Cube(n).Where(m => m.Y <= n / 2).Select(m => (Mode(grid, m), oracle[Index(n, m)]))), 0, 1e-6);
        GridFft<float>.Inverse(grid, team);
        Assert.InRange(
            RmsError(Samples.Cube(n).Select(c => ((Complex)(grid[c.X, c.Y, c.Z] / (double)grid.Cells), original[Index(n, c)]))), 0, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Samples.Widths), MemberType = typeof(Samples))]
    public void Lines_of_every_allowed_length_agree_with_the_oracle(int bits)
    {
        foreach (int n in Enumerable.Range(4, 2045).Where(n => 2048L * 729 * 625 % n == 0))
            Assert.InRange(new Line(n).RunAt(bits).Error, 0, 4e-7);
    }

    [Fact]
    public void Doubles_agree_with_the_oracle_to_rounding()
    {
        using var team = new Team(1);
        using var grid = new Grid<double>(30);
        Complex[] oracle = Fill(grid, seed: 1);
        Transform(oracle, 30);
        GridFft<double>.Forward(grid, grid, team);
        Assert.InRange(RmsError(Samples.Cube(30).Where(m => m.Y <= 15).Select(m => (Mode(grid, m), oracle[Index(30, m)]))), 0, 1e-13);
    }

    [Fact]
    public void Modes_within_a_radius_have_the_same_bits_on_any_threads_and_in_another_grid() =>
        Gen.Select(Gen.Int[0, Sizes.Length - 1].Select(i => Sizes[i]), Gen.Int[1, 4], Gen.Double[0, 40]).ForAll(
            drawn =>
            {
                var (n, threads, radius) = drawn;
                using Team one = new(1), many = new(threads);
                using Grid<float> whole = new(n), pruned = new(n);
                Fill(whole, seed: 2);
                GridFft<float>.Forward(whole, pruned, many, new ModeSphere(radius, radius));
                GridFft<float>.Forward(whole, whole, one);
                Assert.True(
                    Samples.Cube(n).Where(m => m.Y <= n / 2 && Radius(whole, m) <= radius).All(m => Mode(whole, m) == Mode(pruned, m)));
            },
            cases: 20);

    [Theory]
    [MemberData(nameof(Samples.Widths), MemberType = typeof(Samples))]
    public void The_cosine_transform_is_the_transform_of_the_even_extension(int bits)
    {
        using var team = new Team(2, (LaneWidth)bits);
        foreach (int n in (int[])[8, 18, 32])
        {
            using var octant = new Octant(n);
            var random = new Random(n);
            foreach (var (x, y, z) in Samples.Cube(octant.X.Extent))
                octant[x, y, z] = random.NextDouble();
            Complex[] oracle = [.. Samples.Cube(n).Select(c => (Complex)octant.Folded(c.X, c.Y, c.Z))];
            Expect.Close(oracle.Sum(value => value.Real), octant.Sum(team), 1e-12);
            Transform(oracle, n);
            CosineTransform.Apply(octant, 2, team);
            Assert.InRange(
                RmsError(Samples.Cube(octant.X.Extent).Select(m => ((Complex)octant[m.X, m.Y, m.Z], 2 * oracle[Index(n, m)]))), 0, 1e-13);
        }
    }

    [Fact]
    public void Sizes_are_right_past_two_to_the_31_cells()
    {
        Assert.InRange(Grid<float>.BytesFor(2048), 32L << 30, 33L << 30);
        Assert.True(Octant.BytesFor(2048) > 8L * 1025 * 1025 * 1025);
    }

    [Fact]
    public void FFTLog_transforms_a_Gaussian_to_a_Gaussian()
    {
        const double Step = 0.02;
        double[] k = [.. Enumerable.Range(0, 1024).Select(j => 1e-5 * Math.Exp(j * Step))];
        double[] transform = new FftLog(1024, Step).Transform([.. k.Select(x => x * x * x * Math.Exp(-x * x / 2))]);
        foreach (var (value, r) in transform.Zip(k.Reverse().Select(x => 1 / x)).Where(pair => pair.Second is > 0.05 and < 10))
            Assert.Equal(Math.Sqrt(Math.PI / 2) * Math.Exp(-r * r / 2), value, 1e-6);
    }

    private static int Index(int n, (int X, int Y, int Z) at) => (((at.X * n) + at.Y) * n) + at.Z;

    private static double Radius(Grid<float> grid, (int X, int Y, int Z) m) =>
        Math.Sqrt(Math.Pow(grid.X.Wavenumber(m.X), 2) + (m.Y * m.Y) + Math.Pow(grid.X.Wavenumber(m.Z), 2));

    private static Complex Mode<T>(Grid<T> grid, (int X, int Y, int Z) m)
        where T : unmanaged, INumberBase<T> =>
        new(double.CreateChecked(grid.Row(m.X, m.Z)[m.Y]), double.CreateChecked(grid.Row(m.X, m.Z)[grid.Half + m.Y]));

    private static Complex[] Fill<T>(Grid<T> grid, int seed)
        where T : unmanaged, INumberBase<T>
    {
        var random = new Random(seed);
        List<Complex> values = [];
        foreach (var (x, y, z) in Samples.Cube(grid.Shape.X))
        {
            grid[x, y, z] = T.CreateChecked(random.NextDouble() - 0.5);
            values.Add(double.CreateChecked(grid[x, y, z]));
        }

        return [.. values];
    }

    private static void Transform(Complex[] cube, int n)
    {
        var line = new Complex[n];
        foreach (int stride in (int[])[1, n, n * n])
        {
            foreach (int start in Enumerable.Range(0, cube.Length).Where(index => index / stride % n == 0))
            {
                for (int j = 0; j < n; j++)
                    line[j] = cube[start + (j * stride)];
                Fourier.Forward(line, FourierOptions.Matlab);
                for (int j = 0; j < n; j++)
                    cube[start + (j * stride)] = line[j];
            }
        }
    }

    private static double RmsError(IEnumerable<(Complex Actual, Complex Expected)> pairs)
    {
        double error = 0, size = 0;
        foreach (var (actual, expected) in pairs)
        {
            error += Math.Pow((actual - expected).Magnitude, 2);
            size += Math.Pow(expected.Magnitude, 2);
        }

        return Math.Sqrt(error / size);
    }

    private sealed class Line(int n) : ILaneWork<float>
    {
        public double Error { get; private set; }

        void ILaneWork<float>.Run<V>(int item, Worker worker)
        {
            var fft = new LineFft<float>(n);
            using var scratch = worker.Scratch();
            float* data = scratch.TakeCleared<float>(fft.WorkLength), work = scratch.Take<float>(fft.WorkLength), lane = data + V.Count - 1;
            var random = new Random(n);
            for (int part = 0; part < 2 * n; part++)
                lane[part * V.Count] = random.NextSingle() - 0.5f;
            Complex At(int j) => new(lane[2 * j * V.Count], lane[((2 * j) + 1) * V.Count]);
            Complex[] oracle = [.. Enumerable.Range(0, n).Select(At)];
            Fourier.Forward(oracle, FourierOptions.Matlab);
            Prefetcher idle = default;
            fft.Transform<V>(Strip<float>.Packed(data, V.Count), Strip<float>.Packed(data, V.Count), work, ref idle);
            Error = RmsError(oracle.Select((expected, j) => (At(j), expected)));
        }
    }
}
