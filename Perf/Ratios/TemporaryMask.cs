using System.Buffers.Binary;
using System.Text;

namespace CovFlow.Perf;

/// <summary>A FITS mask, laid out as healpy does it, that is removed after use.</summary>
internal sealed class TemporaryMask : IDisposable
{
    private const int PixelsARow = 1024, CardBytes = 80, BlockBytes = 2880;

    private TemporaryMask(int nside, string ordering, Func<int, float> completeness)
    {
        int rows = 12 * nside * nside / PixelsARow;
        using FileStream file = File.Create(FilePath);
        WriteHeader(file, ("SIMPLE", "T"), ("BITPIX", 8), ("NAXIS", 0));
        WriteHeader(
            file, ("XTENSION", "'BINTABLE'"), ("BITPIX", 8), ("NAXIS", 2), ("NAXIS1", sizeof(float) * PixelsARow), ("NAXIS2", rows),
            ("TFIELDS", 1), ("TFORM1", $"'{PixelsARow}E'"), ("NSIDE", nside), ("ORDERING", $"'{ordering}'"));
        byte[] bytes = new byte[sizeof(float) * PixelsARow];
        for (int row = 0; row < rows; row++)
        {
            for (int i = 0; i < PixelsARow; i++)
                BinaryPrimitives.WriteSingleBigEndian(bytes.AsSpan(sizeof(float) * i), completeness((row * PixelsARow) + i));
            file.Write(bytes);
        }
    }

    public string FilePath { get; } = Path.Combine(Path.GetTempPath(), $"covflow-{Guid.NewGuid():N}.fits");

    /// <summary>Of nside 4096, and open in its first five twelfths.</summary>
    public static TemporaryMask Large(string ordering) => new(4096, ordering, pixel => pixel < 5 * 4096 * 4096 ? 0.9f : 0);

    /// <summary>The northern Galactic cap above b = 27°, from declination −3° to 66°: about the bounds of BOSS North.</summary>
    public static TemporaryMask NorthernCap()
    {
        var grid = new Healpix(128);
        return new(grid.Nside, "NESTED", pixel =>
        {
            var (x, y, z) = grid.CentreOfNested(pixel);
            double sineOfLatitude = (-0.8677 * x) - (0.1981 * y) + (0.4560 * z);
            return sineOfLatitude > 0.454 && z is > -0.052 and < 0.914 && x < -0.2 ? 0.9f : 0;
        });
    }

    public void Dispose() => File.Delete(FilePath);

    private static void WriteHeader(Stream file, params (string Key, object Value)[] cards)
    {
        string text = string.Concat(cards.Select(card => $"{card.Key,-8}= {card.Value}".PadRight(CardBytes))) + "END";
        file.Write(Encoding.ASCII.GetBytes(text.PadRight(BlockBytes)));
    }
}
