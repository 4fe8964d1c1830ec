using CovFlow.Sinks;

namespace CovFlow.Tests.Sinks;

/// <summary>A small campaign whose values follow from each realisation's index.</summary>
internal static class SampleLedger
{
    // From docs/ledger.md: two pages of header; array marker, index, objects, array marker, 4 bins, checksum.
    public const int HeaderBytes = 2 * 4096;
    public const int RecordBytes = 1 + 9 + 9 + 1 + 4 * 9 + 5;

    public static StatisticLayout Power { get; } = new(
        "power",
        [new Column("k", [0.1, 1.0 / 3, 1e-7]), new Column("modes", [18, 62, 4e15])],
        [new Column("expected", [1e300, double.NaN, -2.5])])
    {
        Notes = ["k in h/Mpc,\r\nP in (Mpc/h)³\r1 2 3\u20284 5 6"],
        Arrays = [new NamedArray("window", [1, 2, 3, 4, 5, 6], [2, 3])],
    };

    public static LedgerHeader Header { get; } = new(
        7,
        new Dictionary<string, string> { ["seed"] = "1", ["grid.size"] = "32" },
        [Power, new StatisticLayout("constant", [new Column("bin", [0])], [new Column("expected", [4])])])
    {
        Notes = new Dictionary<string, string> { ["name"] = "sample" },
    };

    public static RealisationResult Result(long index) => With(index, [Math.Sin(index), Math.Cos(3.0 * index), Math.Sqrt(index)]);

    public static RealisationResult With(long index, double[] power) => new(
        index,
        index + 5_000_000_000,
        new Dictionary<string, ReadOnlyMemory<double>> { ["power"] = power, ["constant"] = new[] { 4.0 } });

    public static long[] Indices(int count) => [.. Enumerable.Range(0, count).Select(index => (long)index)];

    public static string PathIn(string folder) => Path.Combine(folder, Ledger.FileName);

    public static byte[] Write(string folder, IEnumerable<long> indices)
    {
        using (var ledger = Ledger.Create(folder, Header))
        {
            foreach (long index in indices)
                ledger.Append(Result(index));
        }
        return File.ReadAllBytes(PathIn(folder));
    }

    public static void AssertHolds(IEnumerable<long> indices, Ledger ledger)
    {
        Assert.Equal(indices.Count(), ledger.Count);
        Assert.Equal(indices.Select(Result).Select(Flatten), ledger.ReadInOrder().Select(Flatten));
    }

    private static double[] Flatten(RealisationResult result) =>
        [result.Index, result.Objects, .. result.Values["power"].Span, .. result.Values["constant"].Span];
}
