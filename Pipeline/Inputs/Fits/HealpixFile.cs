using System.IO.Compression;
using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>The maps of a HEALPix FITS file, in RING order. Pixels that are absent, UNSEEN or NaN are 0.</summary>
internal sealed record HealpixFile(Healpix Grid, double[][] Maps)
{
    private const double RoundingError = 1e-6;

    public static bool IsFits(string path) => Reading(path, stream =>
    {
        Span<byte> start = stackalloc byte[9];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.SequenceEqual("SIMPLE  ="u8);
    });

    /// <param name="mostMaps">Later columns are left out, with a word to the user.</param>
    public static HealpixFile Read(string path, int mostMaps, List<CampaignMessage> messages) => Reading(path, stream =>
    {
        var table = new HealpixTable(stream, path, mostMaps, messages);
        table.RequireMemory(sizeof(double));
        double[][] maps = [.. Enumerable.Range(0, table.Maps).Select(_ => new double[table.Grid.Pixels])];
        table.ReadPixels((map, pixel, value) => maps[map][pixel] = value);
        return new HealpixFile(table.Grid, maps);
    });

    /// <summary>Takes no memory but the mask's own.</summary>
    public static SkyMask ReadMask(string path, List<CampaignMessage> messages) => Reading(path, stream =>
    {
        var table = new HealpixTable(stream, path, mostMaps: 1, messages);
        table.RequireMemory(sizeof(float));
        float[] shares = new float[table.Grid.Pixels];
        table.ReadPixels((_, pixel, value) => shares[pixel] = ShareOf(value));
        if (Array.FindIndex(shares, share => share is < 0 or > 1) is >= 0 and var bad)
            throw new InputException(Invariant($"{path}: pixel {bad} in RING order is {shares[bad]:G6}. ")
                + "A mask holds the share of objects seen, from 0 to 1: divide it by its greatest value.");
        var mask = new SkyMask(table.Grid, shares);
        return mask.Mean > 0 ? mask : throw new InputException($"{path} is 0 everywhere, so nothing would be seen.");
    });

    /// <summary>A rounding error above 1 is dropped. Any other value outside 0 to 1 is still outside as a float.</summary>
    private static float ShareOf(double value) => value switch
    {
        < 0 => Math.Min((float)value, -float.Epsilon),
        > 1 and <= 1 + RoundingError => 1,
        _ => (float)value,
    };

    /// <summary>Opens the file, through gzip if it is compressed.</summary>
    private static T Reading<T>(string path, Func<Stream, T> read)
    {
        using Stream file = InputStream.Open(path);
        bool isCompressed = file.ReadByte() == 0x1F && file.ReadByte() == 0x8B;
        file.Position = 0;
        try
        {
            using var stream = new BufferedStream(isCompressed ? new GZipStream(file, CompressionMode.Decompress) : file, 1 << 16);
            return read(stream);
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{path} is a damaged gzip file. Copy it again.", error);
        }
    }
}
