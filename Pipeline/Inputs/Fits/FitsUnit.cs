using System.Globalization;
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
        try
        {
            using var stream = new BufferedStream(InputStream.OpenUnpacked(path), 1 << 14);
            return read(stream);
        }
        catch (InvalidDataException error)
        {
            throw InputStream.DamagedArchive(path, error);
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
        double number = NumberOrNaN(key);
        return number >= least && number <= greatest
            ? number
            : throw new InputException(FormattableString.Invariant($"{path}: {key} = {text} must be a number from {least} to {greatest}."));
    }

    /// <summary>A card that may hold any finite number.</summary>
    public double Finite(string key, double otherwise) => Number(key, double.MinValue, double.MaxValue, otherwise);

    /// <summary>Whether a user's choice is this unit's number or name.</summary>
    public bool IsCalled(string choice) => choice == $"{Index}" || choice.Equals(Text("EXTNAME"), StringComparison.OrdinalIgnoreCase);

    /// <summary>The TFORM of a table's column, from 1: how many values a row has, their letter, and the bytes of each.</summary>
    public (int Repeat, char Type, int Bytes) FormOf(int number)
    {
        string? form = Text($"TFORM{number}");
        if (Form().Match(form ?? "") is not { Success: true, Groups: [_, var repeat, { Value: [var type] }] })
            throw new InputException($"{path}: column {number} has the form '{Excerpt.Of(form)}', which FITS does not define.");
        int bytes = type switch { 'M' or 'Q' => 16, 'D' or 'K' or 'C' or 'P' => 8, 'E' or 'J' => 4, 'I' => 2, _ => 1 };
        return (repeat.Length == 0 ? 1 : int.Parse(repeat.Value, CultureInfo.InvariantCulture), type, bytes);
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
        double blank = bits > 0 ? Finite("BLANK", double.NaN) : double.NaN;
        return new(repeat, type, Math.Abs(bits) / 8, Finite("BSCALE", 1), Finite("BZERO", 0), blank);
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

    private FitsField FieldOf(int number)
    {
        var (repeat, type, bytes) = FormOf(number);
        return new(repeat, type, bytes, Finite($"TSCAL{number}", 1), Finite($"TZERO{number}", 0), NumberOrNaN($"TNULL{number}"));
    }

    private bool ReadHeader(Stream stream, byte[] block, string firstKey)
    {
        if (stream.ReadAtLeast(block, block.Length, throwOnEndOfStream: false) < block.Length
            || !block.AsSpan().StartsWith(Encoding.ASCII.GetBytes(firstKey)))
            return false;
        for (int blocks = 0; blocks < MostBlocks; blocks++)
        {
            DataOffset += BlockBytes;
            foreach (string card in block.Chunk(CardBytes).Select(bytes => Encoding.ASCII.GetString(bytes)))
            {
                if (card[..8].TrimEnd() == "END")
                    return true;
                if (card[8] == '=')
                    cards.TryAdd(card[..8].TrimEnd(), CardValue().Match(card[9..]).Groups["value"].Value.Trim());
            }

            Fill(stream, block);
        }

        throw new InputException($"{path}: a header has no END in {MostBlocks} blocks.");
    }

    private void Fill(Stream stream, byte[] bytes)
    {
        if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
            throw FitsRows.Truncated(path);
    }
}
