using CovFlow.Sinks;
using CsCheck;

namespace CovFlow.Tests.Inputs;

public sealed class CatalogueFormatTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    /// <summary>astropy, h5py and numpy wrote the same 40 objects, with other columns among them and in several units and types.</summary>
    [Theory]
    [InlineData("second.fits.gz")]
    [InlineData("structured.npy")]
    [InlineData("group.h5")]
    [InlineData("compound.h5")]
    [InlineData("big-endian.h5")]
    [InlineData("big-compound.h5")]
    [InlineData("array.h5")]
    public void Files_of_other_programs_give_their_objects(string name)
    {
        using var file = ObjectFile.Open(TestFiles.Data($"catalogues/{name}"));
        ReadAll(file, 40);
        file.Rewind();
        List<double[]> objects = ReadAll(file, 7);
        Assert.Equal(40, objects.Count);
        foreach (var (i, row) in objects.Index())
            AssertRow([i + 0.25, (2 * i) + 0.5, (3 * i) + 0.75, 1 + (i / 8.0), name == "array.h5" ? 0 : (10 * i) - 100], row);
    }

    [Theory]
    [InlineData("x[kpc/h] y[kpc/h] z[kpc/h]\n1000 2000 3000", 1, 0)]
    [InlineData("x_kpc/h,y_kpc/h,z_kpc/h,vz (m/s)\n1000,2000,3000,5000", 1, 5)]
    [InlineData("# h = 0.5\n# x [Mpc] y [Mpc] z [Mpc]\n2 4 6", 1, 0)]
    [InlineData("# x [h^-1 Mpc] y [h^-1 Mpc] z [h^-1 Mpc]\n1 2 3", 1, 0)]
    [InlineData("#ID X Y Z VZ\n#Units: Positions in kpc / h (comoving)\n#Units: Velocities in km / s (physical)\n7 1e3 2e3 3e3 5", 1, 5)]
    [InlineData("#ID(1) Xc(2) Yc(3) Zc(4) VXc(5) VYc(6) VZc(7)\n9 1 2 3 0 0 5", 1, 5)]
    [InlineData("mass pos[0] pos[1] pos[2] WEIGHT_FKP\n9 1 2 3 0.5", 0.5, 0)]
    [InlineData("x y z_rsd mass\n1 2 3 9", 1, 0)]
    [InlineData("# made up data\n1 2 3", 1, 0)]
    public void A_header_gives_columns_and_units(string text, double weight, double velocity)
    {
        using var file = ObjectFile.Open(files.Write("cat.txt", text));
        AssertRow([1, 2, 3, weight, velocity], ReadAll(file, 4).Single());
    }

    [Theory]
    [InlineData("id mass radius\n1 2 3", "x, y and z are not among the columns")]
    [InlineData("x[Mpc] y[Mpc] z[Mpc]\n1 2 3", "needs h")]
    [InlineData("# Positions in kpc/h (physical)\n1 2 3", "comoving")]
    [InlineData("x y z vz[Mpc/h]\n1 2 3 4", "the velocities are in 'Mpc/h'")]
    public void A_header_that_rules_out_the_reading_is_refused(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() =>
        {
            using var file = ObjectFile.Open(files.Write("cat.txt", text));
            ReadAll(file, 4);
        }).Message);

    [Fact]
    public void Columns_are_chosen_by_name_number_or_component()
    {
        string path = files.Write("cat.txt", "a b c d e\n3000 2000 1000 0.5 4");
        using var file = ObjectFile.Open(path, new() { Columns = ["x=3", "y=B", "z=a", "weight=d*5"], Unit = "kpc/h" });
        AssertRow([1, 2, 3, 2, 0], ReadAll(file, 4).Single());
        using var swapped = ObjectFile.Open(
            TestFiles.Data("catalogues/second.fits.gz"), new() { Table = "halos", Columns = ["x=pos[2]", "z=4[0]", "weight=none"] });
        AssertRow([0.75, 0.5, 0.25, 1, -100], ReadAll(swapped, 4)[0]);
        Assert.Contains(
            "It has 1: a, 2: b", Assert.Throws<InputException>(() => ObjectFile.Open(path, new() { Columns = ["x=q"] })).Message);
    }

    [Fact]
    public void Any_table_that_is_written_as_FITS_is_read_back() =>
        Gen.Select(Gen.Enum<ColumnType>().Array[1, 9], Gen.Int[0, 20_000], Gen.Int[1, 9000]).ForAll(
            sample =>
            {
                var (types, rows, piece) = sample;
                string path = files.PathOf("table.fits");
                using (var table = new FitsTable(path, types.Select((type, i) => new TableColumn($"C{i}", "", type)), []))
                {
                    table.Append([.. Enumerable.Range(-500, rows * types.Length).Select(value => (double)value)]);
                    table.Complete();
                }

                using var file = ColumnFile.Open(path, null, _ => true);
                double[] values = new double[piece];
                List<double> read = [];
                while (file.Read([types.Length - 1], [values], piece) is > 0 and var count)
                    read.AddRange(values[..count]);
                Assert.Equal(Enumerable.Range(1, rows).Select(row => (row * types.Length) - 501.0), read);
            },
            cases: 20);

    [Theory]
    [InlineData("plain.fits")]
    [InlineData("structured.npy")]
    [InlineData("group.h5")]
    public void A_file_that_is_cut_short_is_bad_input(string name)
    {
        byte[] whole = File.ReadAllBytes(TestFiles.Data($"catalogues/{name}"));
        Gen.Int[0, whole.Length * 3 / 4].ForAll(
            length => Assert.Throws<InputException>(() =>
            {
                File.WriteAllBytes(files.PathOf(name), whole[..length]);
                using var file = ObjectFile.Open(files.PathOf(name));
                ReadAll(file, 64);
            }),
            cases: 30);
    }

    private static void AssertRow(double[] expected, double[] row) => Assert.Equal(expected, row, (a, b) => Math.Abs(a - b) < 1e-9);

    private static List<double[]> ReadAll(ObjectFile file, int piece)
    {
        double[][] columns = [.. Enumerable.Range(0, 5).Select(_ => new double[piece])];
        List<double[]> objects = [];
        while (file.Read(columns[0], columns[1], columns[2], columns[3], columns[4]) is > 0 and int count)
            objects.AddRange(Enumerable.Range(0, count).Select(i => columns.Select(column => column[i]).ToArray()));
        return objects;
    }
}
