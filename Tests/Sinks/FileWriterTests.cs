using System.Text;
using CovFlow.Sinks;

namespace CovFlow.Tests.Sinks;

public sealed class FileWriterTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void A_failed_write_keeps_the_old_file_and_nothing_else()
    {
        string path = files.Write("a.txt", "old");
        Assert.Throws<TimeoutException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write("new"u8);
            throw new TimeoutException();
        }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(files.Folder))));
    }

    [Fact]
    public void A_write_clears_away_what_a_killed_one_left()
    {
        files.Write("a.txt.tmp", "a longer, unfinished text");
        AtomicFile.Write(files.PathOf("a.txt"), stream => stream.Write("new"u8));
        Assert.Equal("new", File.ReadAllText(Assert.Single(Directory.GetFiles(files.Folder))));
    }

    [Theory]
    [InlineData("(2,)", new long[] { 2 })]
    [InlineData("(1, 2)", new long[] { 1, 2 })]
    public void An_array_has_the_bytes_of_the_npy_specification(string tuple, long[] shape)
    {
        NpyWriter.Write(files.PathOf("a.npy"), [1.0, -2.0], shape);
        Assert.Equal(Npy("<f8", tuple, "000000000000F03F00000000000000C0"), File.ReadAllBytes(files.PathOf("a.npy")));
    }

    [Fact]
    public void A_stream_counts_its_rows_across_uneven_pieces()
    {
        using var stream = new NpyStream<float>(files.PathOf("a.npy"), 2);
        stream.Append([1f]);
        stream.Append([-2f, 0f, 0.5f]);
        Assert.False(File.Exists(files.PathOf("a.npy")));
        stream.Complete();
        Assert.Equal(Npy("<f4", "(2, 2)", "0000803F000000C0000000000000003F"), File.ReadAllBytes(files.PathOf("a.npy")));
    }

    [Fact]
    public void The_row_count_never_moves_the_data()
    {
        for (int rank = 0; rank < 30; rank++)
        {
            long[] row = [.. Enumerable.Repeat(1L, rank)];
            Assert.Equal(NpyHeader.Encode<float>([0, .. row]).Length, NpyHeader.Encode<float>([long.MaxValue, .. row]).Length);
        }
    }

    [Fact]
    public void Arrays_that_do_not_fill_their_shape_leave_nothing()
    {
        Assert.Throws<ArgumentException>(() => NpyWriter.Write(files.PathOf("a.npy"), [1.0, 2.0], 3));
        using (var stream = new NpyStream<double>(files.PathOf("b.npy"), 3))
        {
            stream.Append([1.0, 2.0]);
            Assert.Throws<InvalidOperationException>(stream.Complete);
        }
        Assert.Empty(Directory.GetFiles(files.Folder));
    }

    private static byte[] Npy(string type, string shape, string dataInHex)
    {
        string header = $"{{'descr': '{type}', 'fortran_order': False, 'shape': {shape}, }}".PadRight(117) + "\n";
        return [0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes(header), .. Convert.FromHexString(dataInHex)];
    }
}
