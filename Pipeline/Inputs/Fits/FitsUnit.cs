using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>The header of one unit of a FITS file.</summary>
internal sealed partial class FitsUnit
{
    private const int CardBytes = 80, BlockBytes = 2880;

    private const int MostBlocks = 1000, MostUnits = 100, LongestRow = 1 << 30;

    private readonly string path;
    private readonly Dictionary<string, string> cards = [];

    private FitsUnit(string path) => this.path = path;

    public int ColumnCount => (int)Number("TFIELDS", 1, 999);

    /// <summary>The unit's place in the file, where the primary one is 0.</summary>
    public int Index { get; private init; }

    /// <summary>The bytes of the file before this unit's data.</summary>
    public long DataOffset { get; private set; }

    public bool IsTable => Text("XTENSION") == "BINTABLE";

    /// <summary>The values as they are written, without quotes or comments.</summary>
    public IReadOnlyDictionary<string, string> Cards => cards;

    /// <summary>The sides of an image, the slowest first as numpy has them; empty for any other unit.</summary>
    public long[] ImageShape => Text("XTENSION") is null or "IMAGE"
        ? [.. Enumerable.Range(1, (int)Number("NAXIS", 0, 999)).Reverse().Select(axis => (long)Number($"NAXIS{axis}", 0, 1e12))]
        : [];

    /// <summary>The units up to the first that is wanted, or all of them.</summary>
    public static List<FitsUnit> UpTo(string path, Func<FitsUnit, bool> isWanted) => Reading(path, stream =>
    {
        List<FitsUnit> seen = [];
        foreach (FitsUnit unit in All(stream, path))
        {
            seen.Add(unit);
            if (isWanted(unit))
                break;
        }

        return seen;
    });

    /// <summary>Opens the file, through gzip if it is compressed.</summary>
    public static T Reading<T>(string path, Func<Stream, T> read)
    {
        using FileStream file = InputStream.Open(path);
        bool isCompressed = InputStream.Peek(file, 2) is [0x1F, 0x8B];
        try
        {
            using var stream = new BufferedStream(isCompressed ? new GZipStream(file, CompressionMode.Decompress) : file, 1 << 14);
            return read(stream);
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{path} is a damaged gzip file. Copy it again.", error);
        }
    }

    /// <summary>The units in turn. As each is given, the stream stands at its data.</summary>
    public static IEnumerable<FitsUnit> All(Stream stream, string path)
    {
        byte[] block = new byte[BlockBytes];
        long offset = 0;
        for (int index = 0; index < MostUnits; index++)
        {
            var unit = new FitsUnit(path) { Index = index, DataOffset = offset };
            if (!unit.ReadHeader(stream, block, index == 0 ? "SIMPLE" : "XTENSION"))
            {
                if (index == 0)
                    throw new InputException($"{path} is not a FITS file.");
                yield break;
            }

            yield return unit;
            long bytes = unit.PaddedDataBytes();
            Skip(stream, bytes, path);
            offset = unit.DataOffset + bytes;
        }

        throw new InputException($"{path} holds no binary table to read among its first {MostUnits} units.");
    }

    public static void Skip(Stream stream, long bytes, string path)
    {
        if (stream.CanSeek)
        {
            stream.Position += bytes <= stream.Length - stream.Position ? bytes : throw FitsRows.Truncated(path);
            return;
        }

        byte[] buffer = new byte[1 << 16];
        while (bytes > 0)
        {
            int read = stream.Read(buffer, 0, (int)Math.Min(bytes, buffer.Length));
            bytes -= read > 0 ? read : throw FitsRows.Truncated(path);
        }
    }

    /// <summary>In capitals, and without quotes or comment.</summary>
    public string? Text(string key) => cards.GetValueOrDefault(key)?.ToUpperInvariant();

    public double Number(string key, double least, double greatest, double? otherwise = null)
    {
        if (Text(key) is not { } text)
            return otherwise ?? throw new InputException($"{path}: the header has no {key}.");
        return double.TryParse(text.Replace('D', 'E'), CultureInfo.InvariantCulture, out double number) && number >= least
            && number <= greatest
            ? number
            : throw new InputException(FormattableString.Invariant($"{path}: {key} = {text} must be a number from {least} to {greatest}."));
    }

    public void RequireUncompressed()
    {
        if (Text("ZIMAGE") == "T" || Text("ZTABLE") == "T")
            throw new InputException($"{path} is tile-compressed FITS, as fpack writes. Unpack it with funpack, or gzip the plain file.");
    }

    /// <summary>The columns of a table.</summary>
    public FitsField[] Fields()
    {
        FitsField[] fields = [.. Enumerable.Range(1, ColumnCount).Select(FieldOf)];
        return fields.Sum(field => field.RowBytes) <= Number("NAXIS1", 1, LongestRow)
            ? fields
            : throw new InputException($"{path}: the columns hold more values than the header's NAXIS1 allows.");
    }

    /// <summary>The values of an image as a column, with so many a row.</summary>
    public FitsField ImageField(int repeat)
    {
        int bits = (int)Number("BITPIX", -64, 64);
        char type = bits switch
        {
            -64 => 'D',
            -32 => 'E',
            8 => 'B',
            16 => 'I',
            32 => 'J',
            64 => 'K',
            _ => throw new InputException($"{path}: BITPIX = {bits} is not a type that FITS defines."),
        };
        return new(repeat, type, Math.Abs(bits) / 8, Any("BSCALE", 1), Any("BZERO", 0), bits > 0 ? Any("BLANK", double.NaN) : double.NaN);
    }

    /// <summary>A card's number; NaN if it is absent or is not one.</summary>
    public double NumberOrNaN(string key) =>
        double.TryParse(Text(key)?.Replace('D', 'E'), CultureInfo.InvariantCulture, out double number) ? number : double.NaN;

    [GeneratedRegex("^([0-9]{0,9})([LXBIJKAEDCMPQ])")]
    private static partial Regex Form();

    [GeneratedRegex(@"^\s*(?:'(?<value>(?:[^']|'')*)'|(?<value>[^/]*))")]
    private static partial Regex CardValue();

    private long PaddedDataBytes()
    {
        double values = Enumerable.Range(1, (int)Number("NAXIS", 0, 999)).Select(axis => Number($"NAXIS{axis}", 0, 1e12))
            .DefaultIfEmpty(0).Aggregate((a, b) => a * b);
        double bytes = (values + Number("PCOUNT", 0, 1e12, 0)) * Math.Abs(Number("BITPIX", -64, 64)) / 8;
        return (long)(Math.Ceiling(bytes / BlockBytes) * BlockBytes);
    }

    private double Any(string key, double otherwise) => Number(key, double.MinValue, double.MaxValue, otherwise);

    private FitsField FieldOf(int number)
    {
        if (Form().Match(Text($"TFORM{number}") ?? "") is not { Success: true, Groups: [_, var repeat, { Value: [var type] }] })
            throw new InputException(
                $"{path}: column {number} has the form '{Excerpt.Of(Text($"TFORM{number}"))}', which FITS does not define.");
        return new(
            repeat.Length == 0 ? 1 : int.Parse(repeat.Value, CultureInfo.InvariantCulture),
            type,
            type switch { 'M' or 'Q' => 16, 'D' or 'K' or 'C' or 'P' => 8, 'E' or 'J' => 4, 'I' => 2, _ => 1 },
            Any($"TSCAL{number}", 1),
            Any($"TZERO{number}", 0),
            NumberOrNaN($"TNULL{number}"));
    }

    private bool ReadHeader(Stream stream, byte[] block, string firstKey)
    {
        if (stream.ReadAtLeast(block, block.Length, throwOnEndOfStream: false) < block.Length
            || !block.AsSpan().StartsWith(Encoding.ASCII.GetBytes(firstKey)))
            return false;
        for (int blocks = 0; blocks < MostBlocks; blocks++, Fill(stream, block))
        {
            DataOffset += BlockBytes;
            foreach (string card in block.Chunk(CardBytes).Select(bytes => Encoding.ASCII.GetString(bytes)))
            {
                if (card[..8].TrimEnd() == "END")
                    return true;
                if (card[8] == '=')
                    cards.TryAdd(card[..8].TrimEnd(), CardValue().Match(card[9..]).Groups["value"].Value.Trim());
            }
        }

        throw new InputException($"{path}: a header has no END in {MostBlocks} blocks.");
    }

    private void Fill(Stream stream, byte[] bytes)
    {
        if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
            throw FitsRows.Truncated(path);
    }
}
