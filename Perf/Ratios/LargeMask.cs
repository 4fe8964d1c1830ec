using System.Buffers.Binary;
using System.Text;

namespace CovFlow.Perf;

/// <summary>A temporary FITS mask of nside 4096, laid out as healpy does it, and open in its first five twelfths.</summary>
internal sealed class LargeMask : IDisposable
{
    private const int Nside = 4096, PixelsARow = 1024, Rows = 12 * Nside * Nside / PixelsARow;
    private const int CardBytes = 80, BlockBytes = 2880;

    public LargeMask(string ordering)
    {
        using FileStream file = File.Create(FilePath);
        WriteHeader(file, ("SIMPLE", "T"), ("BITPIX", 8), ("NAXIS", 0));
        WriteHeader(
            file, ("XTENSION", "'BINTABLE'"), ("BITPIX", 8), ("NAXIS", 2), ("NAXIS1", sizeof(float) * PixelsARow), ("NAXIS2", Rows),
            ("TFIELDS", 1), ("TFORM1", $"'{PixelsARow}E'"), ("NSIDE", Nside), ("ORDERING", $"'{ordering}'"));
        byte[] open = new byte[sizeof(float) * PixelsARow], closed = new byte[open.Length];
        for (int at = 0; at < open.Length; at += sizeof(float))
            BinaryPrimitives.WriteSingleBigEndian(open.AsSpan(at), 0.9f);
        for (int row = 0; row < Rows; row++)
            file.Write(row < Rows / 12 * 5 ? open : closed);
    }

    public string FilePath { get; } = Path.Combine(Path.GetTempPath(), $"covflow-{Guid.NewGuid():N}.fits");

    public void Dispose() => File.Delete(FilePath);

    private static void WriteHeader(Stream file, params (string Key, object Value)[] cards)
    {
        string text = string.Concat(cards.Select(card => $"{card.Key,-8}= {card.Value}".PadRight(CardBytes))) + "END";
        file.Write(Encoding.ASCII.GetBytes(text.PadRight(BlockBytes)));
    }
}
