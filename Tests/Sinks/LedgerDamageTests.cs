using CovFlow.Sinks;
using CsCheck;
using static CovFlow.Tests.Sinks.SampleLedger;

namespace CovFlow.Tests.Sinks;

public sealed class LedgerDamageTests : IDisposable
{
    private const int Records = 12;

    private readonly TestFiles files = new();
    private readonly byte[] whole;

    public LedgerDamageTests() => whole = Write(files.Folder, Indices(Records));

    private string LedgerPath => PathIn(files.Folder);

    public void Dispose() => files.Dispose();

    [Fact]
    public void Truncation_costs_only_the_record_that_is_cut() =>
        Gen.Int[HeaderBytes - 100, whole.Length].ForAll(length =>
        {
            File.WriteAllBytes(LedgerPath, whole[..length]);
            int survivors = Math.Max(0, length - HeaderBytes) / RecordBytes;
            using (var reader = Ledger.OpenForReading(files.Folder))
            {
                AssertHolds(Indices(survivors), reader);
                Assert.Equal(length != HeaderBytes + survivors * RecordBytes, reader.TornTail);
                Assert.Equal(0, reader.Damaged);
                Assert.Equal(length, new FileInfo(LedgerPath).Length);
            }
            using (var writer = Ledger.OpenForAppend(files.Folder))
            {
                Assert.Equal(HeaderBytes + survivors * RecordBytes, new FileInfo(LedgerPath).Length);
                foreach (long index in Indices(Records))
                    writer.Append(Result(index));
            }
            Assert.Equal(whole, File.ReadAllBytes(LedgerPath));
        }, cases: 60);

    [Fact]
    public void A_changed_byte_costs_one_record_at_most_and_it_can_be_recomputed()
    {
        var position = Gen.OneOf(Gen.Int[0, 19], Gen.Int[20, 400], Gen.Int[0, HeaderBytes - 1], Gen.Int[HeaderBytes, whole.Length - 1]);
        Gen.Select(position, Gen.Byte[1, 255]).ForAll(change =>
        {
            var (offset, mask) = change;
            byte[] bytes = [.. whole];
            bytes[offset] ^= mask;
            File.WriteAllBytes(LedgerPath, bytes);
            long[] lost = offset < HeaderBytes ? [] : [(offset - HeaderBytes) / RecordBytes];

            using (var ledger = Ledger.OpenForAppend(files.Folder))
            {
                AssertHolds(Indices(Records).Except(lost), ledger);
                Assert.Equal(lost.Length, ledger.Damaged);
                Assert.Equal(lost, Indices(Records).Where(index => !ledger.Contains(index)));
                foreach (long index in lost)
                    ledger.Append(Result(index));
            }
            using var reopened = Ledger.OpenForReading(files.Folder);
            AssertHolds(Indices(Records), reopened);
            Assert.Equal(whole[..HeaderBytes], File.ReadAllBytes(LedgerPath)[..HeaderBytes]);
        }, cases: 150);
    }

    [Fact]
    public void Records_in_any_order_are_read_in_ascending_order() =>
        Gen.Long[0, 60].Array[0, 80].ForAll(indices =>
        {
            File.Delete(LedgerPath);
            Write(files.Folder, indices);
            using var ledger = Ledger.OpenForReading(files.Folder);
            AssertHolds(indices.Distinct().Order(), ledger);
        }, cases: 20);

    [Fact]
    public void A_long_header_survives_the_loss_of_its_first_page()
    {
        var notes = new Dictionary<string, string> { ["long"] = new('x', 10_000) };
        string folder = files.PathOf("long");
        Ledger.Create(folder, Header with { Notes = notes }).Dispose();
        File.WriteAllBytes(PathIn(folder), [.. new byte[4096], .. File.ReadAllBytes(PathIn(folder))[4096..]]);
        Assert.Equal(notes["long"], Ledger.ReadHeader(folder)!.Notes["long"]);
    }

    [Fact]
    public void Damage_to_both_headers_is_reported_and_the_file_is_left_alone()
    {
        whole[30] ^= 1;
        whole[HeaderBytes / 2 + 30] ^= 1;
        File.WriteAllBytes(LedgerPath, whole);
        Assert.Contains("damaged", Assert.Throws<InputException>(() => Ledger.OpenForAppend(files.Folder)).Message);
        Assert.Equal(whole, File.ReadAllBytes(LedgerPath));
    }

    [Fact]
    public void Zeros_left_by_a_power_cut_are_not_a_record()
    {
        File.WriteAllBytes(LedgerPath, [.. whole, .. new byte[2 * RecordBytes]]);
        using var ledger = Ledger.OpenForReading(files.Folder);
        AssertHolds(Indices(Records), ledger);
        Assert.Equal(2, ledger.Damaged);
    }

    [Fact]
    public void A_full_disk_leaves_the_ledger_whole()
    {
        var file = new FillingFile(LedgerPath) { Full = true };
        using var ledger = Ledger.Open(file);
        Assert.Throws<IOException>(() => ledger.Append(Result(Records)));
        AssertHolds(Indices(Records), ledger);
        Assert.Equal(whole.Length, file.Length);

        file.Full = false;
        ledger.Append(Result(Records));
        AssertHolds(Indices(Records + 1), ledger);
    }

    private sealed class FillingFile(string path)
        : FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0)
    {
        public bool Full { get; set; }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            base.Write(Full ? buffer[..(buffer.Length / 2)] : buffer);
            if (Full)
                throw new IOException("No space left on device");
        }
    }
}
