using CsCheck;

namespace CovFlow.Tests.Inputs;

public sealed class NpyFileTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("f2", "C100", -2.5)]
    [InlineData("f4", "C0200000", -2.5)]
    [InlineData("f8", "C004000000000000", -2.5)]
    [InlineData("i1", "FE", -2)]
    [InlineData("i2", "FFFE", -2)]
    [InlineData("i4", "FFFFFFFE", -2)]
    [InlineData("i8", "FFFFFFFFFFFFFFFE", -2)]
    [InlineData("u1", "FE", 254)]
    [InlineData("u2", "FF00", 65280)]
    [InlineData("u4", "80000000", 2147483648.0)]
    [InlineData("u8", "8000000000000000", 9223372036854775808.0)]
    [InlineData("b1", "01", 1)]
    public void Every_type_reads_in_either_byte_order_and_every_version(string type, string bigEndianHex, double expected)
    {
        byte[] big = Convert.FromHexString(bigEndianHex);
        byte[] little = [.. Enumerable.Reverse(big)];
        (char, byte[], byte)[] forms = [('<', little, 1), ('>', big, 2), ('<', little, 3)];
        foreach ((char order, byte[] data, byte version) in forms)
        {
            using var file = NpyFile.Open(NpyBytes.Of($"'{order}{type}'", "(1,)", data, version: version).SaveIn(files));
            (float[] single, double[] wide) = (new float[1], new double[1]);
            file.Read(0, single);
            file.Read(0, wide);
            Assert.Equal(((float)expected, expected), (single[0], wide[0]));
        }
    }

    [Fact]
    public void Any_piece_comes_in_C_order_from_any_thread()
    {
        Gen.Select(Gen.Int[1, 50].Array[3], Gen.Bool, Gen.Int[50, 70_000]).ForAll(drawn =>
        {
            var (sides, isFortranOrder, piece) = drawn;
            (int nx, int ny, int nz) = (sides[0], sides[1], sides[2]);
            double[] logical = [.. Enumerable.Range(0, nx * ny * nz).Select(i => (double)i)];
            double[] stored = isFortranOrder
                ? [.. logical.Select((_, i) => logical[(i % nx * ny + i / nx % ny) * nz + i / nx / ny])]
                : logical;
            using var file = NpyFile.Open(NpyBytes.Of($"({nx}, {ny}, {nz})", stored, isFortranOrder).SaveIn(files));

            double[] read = new double[logical.Length];
            Parallel.For(0, (read.Length - 1) / piece + 1, i =>
                file.Read(i * piece, read.AsSpan(i * piece, Math.Min(piece, read.Length - i * piece))));

            Assert.Equal([nx, ny, nz], file.Shape);
            Assert.True(logical.SequenceEqual(read));
        }, cases: 40);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Offsets_reach_past_32_bits(bool isFortranOrder)
    {
        const long Length = 2048L * 2048 * 1025;
        string path = NpyBytes.Of("'|u1'", "(2048, 2048, 1025)", [], isFortranOrder).SaveIn(files);
        using (FileStream sparse = File.OpenWrite(path))
        {
            sparse.Seek(Length - 1, SeekOrigin.End);
            sparse.WriteByte(7);
        }

        using var file = NpyFile.Open(path);
        float[] last = new float[2];
        file.Read(Length - 2, last);

        Assert.Equal([0, 7], last);
        Assert.Throws<ArgumentOutOfRangeException>(() => file.Read(Length - 1, last));
    }

    [Theory]
    [InlineData("'<f4'", "(3,)", "truncated")]
    [InlineData("'<f4'", "(4294967296, 4294967296, 2)", "truncated")]
    [InlineData("'<f4'", "(1,)", "one array a file")]
    [InlineData("'<f4'", "(-2,)", "damaged")]
    [InlineData("'|O'", "(1,)", "pickled")]
    [InlineData("'<c8'", "(1,)", "complex")]
    [InlineData("[('x', '<f8')]", "(1,)", "structured")]
    [InlineData("'<U2'", "(1,)", "the type '<U2'")]
    public void An_unreadable_array_says_why(string type, string shape, string expected) =>
        Assert.Contains(expected,
            Assert.Throws<InputException>(() => NpyFile.Open(NpyBytes.Of(type, shape, new byte[8]).SaveIn(files))).Message);

    [Theory]
    [InlineData("504B0304", ".npz archive")]
    [InlineData("800495", "pickle")]
    [InlineData("312032", "not a .npy file")]
    public void Other_formats_are_named(string hex, string expected)
    {
        string path = Convert.FromHexString(hex).SaveIn(files);

        Assert.False(NpyFile.IsNpy(path));
        Assert.Contains(expected, Assert.Throws<InputException>(() => NpyFile.Open(path)).Message);
    }

    [Fact]
    public void A_file_cut_anywhere_is_refused()
    {
        byte[] whole = NpyBytes.Of("(2,)", [1.0, 2.0]);

        Assert.True(NpyFile.IsNpy(whole.SaveIn(files)));
        Assert.All(Enumerable.Range(0, whole.Length), length =>
            Assert.Throws<InputException>(() => NpyFile.Open(whole[..length].SaveIn(files))));
    }
}
