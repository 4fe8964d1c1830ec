using System.Security.Cryptography;
using CovFlow.Sinks;
using MessagePack;
using static CovFlow.Tests.Sinks.SampleLedger;

namespace CovFlow.Tests.Sinks;

public sealed class LedgerTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void The_header_comes_back_whole()
    {
        Write(files.Folder, []);
        var header = Ledger.ReadHeader(files.Folder)!;
        Assert.Equal(7, header.StreamVersion);
        Assert.Equal(Header.Physics.OrderBy(entry => entry.Key), header.Physics);
        Assert.Equal("sample", header.Notes["name"]);
        Assert.Equivalent(Header.Statistics, header.Statistics, strict: true);
    }

    [Fact]
    public void The_hash_is_that_of_the_sorted_physics_alone()
    {
        byte[] sortedMap = [0x82, 0xa9, .. "grid.size"u8, 0xa2, .. "32"u8, 0xa4, .. "seed"u8, 0xa1, .. "1"u8];
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(sortedMap)), Header.PhysicsHash);
    }

    [Fact]
    public void A_record_is_plain_MessagePack()
    {
        byte[] record = Write(files.Folder, [3])[HeaderBytes..];
        object[] fields = MessagePackSerializer.Deserialize<object[]>(record);
        Assert.Equal(RecordBytes, record.Length);
        Assert.Equal([3L, 5_000_000_003L, new object[] { Math.Sin(3), Math.Cos(9), Math.Sqrt(3), 4.0 }], fields[..3]);
        Assert.IsType<uint>(fields[3]);
    }

    [Fact]
    public void The_checksum_has_the_check_value_of_CRC_32C()
    {
        byte[] block = [.. "123456789"u8, 0, 0, 0, 0];
        Checksum.Seal(block);
        Assert.Equal([0xe3, 0x06, 0x92, 0x83], block[9..]);
    }

    [Fact]
    public void A_missing_ledger_is_reported_and_nothing_is_created()
    {
        Assert.Null(Ledger.ReadHeader(files.PathOf("absent")));
        Assert.Throws<InputException>(() => Ledger.OpenForReading(files.PathOf("absent")));
        Assert.Throws<InputException>(() => Ledger.OpenForAppend(files.Folder));
        Assert.Empty(Directory.GetFileSystemEntries(files.Folder));
    }

    [Fact]
    public void An_existing_ledger_is_never_replaced()
    {
        byte[] bytes = Write(files.Folder, Indices(2));
        Assert.Throws<IOException>(() => Ledger.Create(files.Folder, Header));
        Assert.Equal(bytes, File.ReadAllBytes(Assert.Single(Directory.GetFiles(files.Folder))));
    }

    [Fact]
    public void A_newer_format_is_refused()
    {
        byte[] bytes = Write(files.Folder, []);
        bytes[11] = 2;
        Checksum.Seal(bytes.AsSpan(0, 20));
        File.WriteAllBytes(PathIn(files.Folder), bytes);
        Assert.Contains("format 2", Assert.Throws<InputException>(() => Ledger.ReadHeader(files.Folder)).Message);
    }

    [Fact]
    public void Layouts_that_could_not_be_written_are_refused_at_the_start()
    {
        StatisticLayout[][] faulty =
        [
            [Power with { Name = "a/b" }],
            [Power with { Name = ".." }],
            [Power, Power],
            [Power with { Coordinates = [] }],
            [Power with { Predictions = [new Column("expected", [1])] }],
            [Power with { Arrays = [new NamedArray("covariance", [1], [1])] }],
            [Power with { Arrays = [new NamedArray("window", [1], [2])] }],
        ];
        Assert.All(faulty, layouts =>
            Assert.Throws<ArgumentException>(() => Ledger.Create(files.Folder, Header with { Statistics = layouts })));
        Assert.Empty(Directory.GetFileSystemEntries(files.Folder));
    }

    [Fact]
    public void Bad_and_repeated_results_are_not_written()
    {
        using var ledger = Ledger.Create(files.Folder, Header);
        ledger.Append(Result(0));
        ledger.Append(Result(0));
        var error = Assert.Throws<NotFiniteNumberException>(() => ledger.Append(With(1, [1, double.NaN, 3])));
        Assert.Contains("power = NaN in bin 1", error.Message);
        Assert.Throws<NotFiniteNumberException>(() => ledger.Append(With(1, [1, 2, double.NegativeInfinity])));
        Assert.Throws<ArgumentException>(() => ledger.Append(With(1, [1, 2])));
        Assert.Throws<ArgumentOutOfRangeException>(() => ledger.Append(With(-1, [1, 2, 3])));
        AssertHolds([0], ledger);
        Assert.Equal(HeaderBytes + RecordBytes, new FileInfo(PathIn(files.Folder)).Length);
    }

    [Fact]
    public void A_reader_sees_each_record_at_once_and_cannot_append()
    {
        using var writer = Ledger.Create(files.Folder, Header);
        writer.Append(Result(0));
        using var reader = Ledger.OpenForReading(files.Folder);
        writer.Append(Result(1));
        AssertHolds([0], reader);
        AssertHolds([0, 1], writer);
        Assert.Throws<InvalidOperationException>(() => reader.Append(Result(2)));
    }

    [Fact]
    public void Merged_shards_count_each_realisation_once()
    {
        byte[] even = Write(files.PathOf("even"), Indices(20).Select(index => 2 * index));
        byte[] all = Write(files.PathOf("all"), Indices(40));
        File.WriteAllBytes(PathIn(files.Folder), [.. even, .. all[HeaderBytes..]]);
        using var ledger = Ledger.OpenForReading(files.Folder);
        AssertHolds(Indices(40), ledger);
    }
}
