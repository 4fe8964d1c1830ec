using System.Buffers;
using System.Runtime.InteropServices;
using CovFlow.Sinks;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using MessagePack;

namespace CovFlow.Tests.Sinks;

public sealed class LargeMatrixTests
{
    [Theory]
    [MemberData(nameof(Samples.Widths), MemberType = typeof(Samples))]
    public void Outer_products_have_the_bytes_of_a_plain_loop(int width) => Gen.Select(Gen.Int[1, 300], Gen.Int[1, 70]).ForAll(
        shape =>
        {
            var (size, count) = shape;
            var random = new Random(size);
            using var team = new Team(2, (LaneWidth)width);
            Triangle found = new(size), plain = new(size);
            var products = new OuterProducts(found, team);
            for (int product = 0; product < count; product++)
            {
                double weight = random.NextDouble();
                double[] vector = [.. new double[size].Select(_ => random.NextDouble() - 0.5)];
                products.Add(weight, vector);
                for (int i = 0; i < size; i++)
                {
                    for (int j = 0; j <= i; j++)
                        plain[i, j] += weight * vector[i] * vector[j];
                }
            }

            products.Flush();
            Assert.True(plain.Elements.SequenceEqual(found.Elements));
        },
        15);

    [Theory]
    [InlineData(1)]
    [InlineData(64)]
    [InlineData(203)]
    public void The_inverse_of_a_chain_of_correlations_is_tridiagonal(int size)
    {
        // Rᵢⱼ = ρ^|i − j|, whose condition number is about 4/(1 − ρ)².
        const double Rho = 0.99;
        var matrix = new Triangle(size);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
                matrix[i, j] = Math.Pow(Rho, i - j);
        }

        Assert.True(CorrelationInverse.TryInvert(matrix, team: null, out _));
        for (int i = 0; i < size; i++)
        {
            int neighbours = (i > 0 ? 1 : 0) + (i < size - 1 ? 1 : 0);
            double diagonal = 1 + ((neighbours - 1) * Rho * Rho);
            for (int j = 0; j <= i; j++)
                Assert.Equal(i == j ? diagonal : i == j + 1 ? -Rho : 0, matrix[i, j] * (1 - (Rho * Rho)), 1e-10);
        }
    }

    [Fact]
    public void A_matrix_written_in_bands_is_whole_and_reads_back()
    {
        const int Size = 550;
        using var files = new TestFiles();
        using var team = new Team(2);
        string path = files.PathOf("matrix.npy");
        new NpyTriangle(Size, team).Write(path, Size, (i, j) => (1000 * i) + j);
        double[] expected = Matrix<double>.Build.Dense(Size, Size, (i, j) => (1000 * Math.Max(i, j)) + Math.Min(i, j)).ToRowMajorArray();
        Assert.True(MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(path).AsSpan(128)).SequenceEqual(expected));
        Assert.Equal(549_003, NpyTriangle.Read(path, Size)[549, 3]);
    }

    [Fact]
    public void Runs_of_zeros_of_any_length_come_back_and_a_cut_list_is_refused() =>
        Gen.Select(Gen.Int[0, 36], Gen.Double[1, 2]).Array[1, 20].ForAll(
            steps =>
            {
                long place = -1;
                (long, double)[] entries = [.. steps.Select(step => (place += 1L << step.Item1, step.Item2))];
                long length = place + 1 + steps[0].Item1;
                var buffer = new ArrayBufferWriter<byte>();
                var writer = new MessagePackWriter(buffer);
                ZeroRuns.Write(ref writer, new NamedArray("x", length, entries, [length]));
                writer.Flush();

                var read = Read(buffer.WrittenMemory);
                Assert.Equal(length, read.Length);
                Assert.Equal(entries, read.Entries);
                Assert.Throws<InvalidDataException>(() => Read(buffer.WrittenMemory[..^1]));
            },
            50);

    [Fact]
    public void The_angular_covariance_is_the_sum_over_each_band_and_holds_no_zeros()
    {
        var bands = new AngularBands(maps: 3, lmax: 6, width: 2);
        NamedArray covariance = bands.GaussianCovariance((pair, l) => 1 + pair + (0.1 * l), skyShare: 0.5);

        // The pairs (0, 1) and (1, 2) are numbers 1 and 4, and their second band has ℓ = 4 and 5. It needs C⁰¹ C¹² + C⁰² C¹¹.
        double sum = (9 * ((2.4 * 5.4) + (3.4 * 4.4))) + (11 * ((2.5 * 5.5) + (3.5 * 4.5)));
        Assert.Equal(sum / (0.5 * 20 * 20), covariance.Values[(4 * 18) + 13], 1e-12);
        Assert.Equal(0, covariance.Values[(4 * 18) + 14]);
        Assert.Equal(6 * 6 * 3, covariance.Entries.Length);
    }

    private static (long Length, (long, double)[] Entries) Read(ReadOnlyMemory<byte> bytes)
    {
        var reader = new MessagePackReader(bytes);
        return ZeroRuns.Read(ref reader);
    }
}
