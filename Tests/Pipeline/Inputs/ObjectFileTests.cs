namespace CovFlow.Tests.Inputs;

public sealed class ObjectFileTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("1 2 3", 1)]
    [InlineData("1 2 3 0.5", 0.5)]
    [InlineData("1 2 3 7 8 nan", 1)]
    [InlineData("x y z mass\n1 2 3 9", 1)]
    [InlineData("id,Weight,Z [Mpc/h],Y [Mpc/h],X [Mpc/h]\n9,0.5,3,2,1", 0.5)]
    [InlineData("# w pos_x pos_y pos_z\n# all in comoving units\n0.5 1 2 3", 0.5)]
    [InlineData(",x,y,z\n0,1,2,3", 1)]
    public void Columns_come_from_the_header_or_their_count(string text, double weight)
    {
        using var file = ObjectFile.Open(files.Write("cat.txt", text));

        Assert.Equal([(1, 2, 3, weight)], ReadAll(file, 4));
        Assert.Equal(weight != 1, file.Weighted);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_catalogue_streams_in_pieces_and_rewinds(bool isNpy)
    {
        (double X, double Y, double Z, double Weight)[] objects =
            [.. Enumerable.Range(0, 5000).Select(i => (i + 0.25, i + 0.5, i + 0.75, 2.0 * i))];
        double[][] rows = [.. objects.Select(o => new[] { o.X, o.Y, o.Z, o.Weight })];
        string path = isNpy
            ? NpyBytes.Of("(5000, 4)", [.. rows.SelectMany(row => row)]).SaveIn(files)
            : files.Write("cat.txt", "# made up\n" + string.Join('\n', rows.Select(row => string.Join(' ', row))));
        using var file = ObjectFile.Open(path);

        Assert.Equal(objects, ReadAll(file, 777));
        file.Rewind();
        double[] piece = new double[50];
        file.Read(piece, piece, piece, piece);
        file.Read(piece, piece, piece, piece);
        Assert.Equal(path + (isNpy ? ", row 87" : ":89"), file.Where(37));
        Assert.Equal(objects[100..], ReadAll(file, 5000));
    }

    [Theory]
    [InlineData("1 2 3\n\n1 nan 3", ":3: y = NaN.")]
    [InlineData("1 2 3 4 5", ":1: a catalogue has 3 columns")]
    [InlineData("RA DEC Z\n1 2 3", ": the columns are sky coordinates.")]
    [InlineData("x y z w weight\n1 2 3 4 5", ": the header names more than one column as weight.")]
    [InlineData("0 1 1 1\n1 1 1 1\n2 1 1 1\n3 1 1 1\n4 1 1 1\n5 1 1 1\n6 1 1 1\n7 1 1 1", ":1: the first column counts the rows")]
    public void A_doubtful_text_catalogue_is_refused(string text, string expected) =>
        Assert.StartsWith(files.PathOf("cat.txt") + expected, Refusal(files.Write("cat.txt", text)));

    [Fact]
    public void A_bad_array_is_refused_with_its_shape_or_row()
    {
        Assert.EndsWith("Save its transpose.", Refusal(NpyBytes.Of("(3, 5)", new double[15]).SaveIn(files)));
        Assert.Contains("row 1: z = Infinity.", Refusal(NpyBytes.Of("(2, 3)", [1, 2, 3, 4, 5, double.PositiveInfinity]).SaveIn(files)));
    }

    private static string Refusal(string path) => Assert.Throws<InputException>(() =>
    {
        using var file = ObjectFile.Open(path);
        ReadAll(file, 4);
    }).Message;

    private static List<(double, double, double, double)> ReadAll(ObjectFile file, int piece)
    {
        (double[] x, double[] y, double[] z, double[] weight) =
            (new double[piece], new double[piece], new double[piece], new double[piece]);
        List<(double, double, double, double)> objects = [];
        while (file.Read(x, y, z, weight) is > 0 and int count)
            objects.AddRange(Enumerable.Range(0, count).Select(i => (x[i], y[i], z[i], weight[i])));
        return objects;
    }
}
