using System.Buffers.Binary;
using System.Text;
using CsCheck;

namespace CovFlow.Tests.Inputs;

public sealed class MaskFileTests : IDisposable
{
    private const int Nside = 256, Pixels = 12 * Nside * Nside;

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("RING", 1024, false)]
    [InlineData("RING", Pixels, false)]
    [InlineData("NESTED", 1024, false)]
    [InlineData("NESTED", 1, true)]
    [InlineData("RING", 96, true)]
    public void A_mask_is_read_in_little_more_than_its_own_memory(string ordering, int pixelsARow, bool isPartial)
    {
        static float ShareOf(int index) => index % 1000 / 999f;
        string path = Write(ordering, pixelsARow, isPartial, index => ShareOf(index));
        long before = GC.GetAllocatedBytesForCurrentThread();
        var mask = HealpixFile.ReadMask(path, []);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, mask.Bytes, 1.25 * mask.Bytes);

        int InRingOrder(int index) => ordering == "RING" ? index : mask.Grid.RingFromNested(index);
        Assert.DoesNotContain(Enumerable.Range(0, Pixels), index => mask.Completeness[InRingOrder(index)] != ShareOf(index));
    }

    [Theory]
    [InlineData(-1e-300)]
    [InlineData(1.00001)]
    [InlineData(1e300)]
    public void A_share_outside_0_to_1_is_refused_even_if_no_float_can_hold_it(double share) => Expect.Refusal(
        () => HealpixFile.ReadMask(Write("RING", 1024, isPartial: false, index => index == 7 ? share : 1), []), "pixel 7 in RING order");

    [Fact]
    public void A_damaged_FITS_file_is_read_or_refused_and_never_crashes()
    {
        byte[] whole = File.ReadAllBytes(Samples.Table("mask.fits"));
        Gen.Select(Gen.Int[0, 4500], Gen.Char["019 -.='ETJD/"], Gen.Int[0, 3 * whole.Length]).ForAll(
            drawn =>
            {
                var (place, letter, length) = drawn;
                byte[] bytes = whole[..Math.Min(length, whole.Length)];
                if (place < bytes.Length)
                    bytes[place] = (byte)letter;
                File.WriteAllBytes(files.PathOf("mask.fits"), bytes);
                Assert.True(Record.Exception(() => HealpixFile.ReadMask(files.PathOf("mask.fits"), [])) is null or InputException);
            },
            cases: 2000);
    }

    private static byte[] Header(params (string Key, object Value)[] cards) => Encoding.ASCII.GetBytes(
        (string.Concat(cards.Select(card => $"{card.Key,-8}= {card.Value}".PadRight(80))) + "END").PadRight(2880));

    /// <summary>Each row ends in three bytes that no column claims, so that values straddle the reader's buffer.</summary>
    private string Write(string ordering, int pixelsARow, bool isPartial, Func<int, double> shareOf)
    {
        int indexBytes = isPartial ? sizeof(int) * pixelsARow : 0;
        byte[] row = new byte[indexBytes + (sizeof(double) * pixelsARow) + 3];
        using FileStream file = File.Create(files.PathOf("mask.fits"));
        file.Write(Header(("SIMPLE", "T"), ("BITPIX", 8), ("NAXIS", 0)));
        file.Write(Header(
            ("XTENSION", "BINTABLE"), ("NAXIS1", row.Length), ("NAXIS2", Pixels / pixelsARow), ("TFIELDS", isPartial ? 2 : 1),
            ("TFORM1", $"{pixelsARow}{(isPartial ? 'J' : 'D')}"), ("TFORM2", $"{pixelsARow}D"), ("NSIDE", Nside),
            ("ORDERING", ordering), ("INDXSCHM", isPartial ? "EXPLICIT" : "IMPLICIT")));
        for (int first = 0; first < Pixels; first += pixelsARow)
        {
            for (int place = 0; place < pixelsARow; place++)
            {
                int index = isPartial ? Pixels - 1 - (first + place) : first + place;
                if (isPartial)
                    BinaryPrimitives.WriteInt32BigEndian(row.AsSpan(sizeof(int) * place), index);
                BinaryPrimitives.WriteDoubleBigEndian(row.AsSpan(indexBytes + (sizeof(double) * place)), shareOf(index));
            }

            file.Write(row);
        }

        return file.Name;
    }
}
