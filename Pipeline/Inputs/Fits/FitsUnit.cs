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

    /// <summary>Reads on to the first table's data.</summary>
    public static FitsUnit FindTable(Stream stream, string path) => All(stream, path).FirstOrDefault(unit => unit.IsTable)
        ?? throw new InputException($"{path} holds no binary table, which a HEALPix map must be. Write it with healpy.write_map.");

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

    /// <summary>A reader of the first columns, none of which may hold more than so many values.</summary>
    public FitsRows OpenRows(Stream stream, int count, long mostValues)
    {
        long rows = (long)Number("NAXIS2", 0, mostValues);
        int rowBytes = (int)Number("NAXIS1", 1, LongestRow);
        FitsField[] fields = [.. Enumerable.Range(1, count).Select(FieldOf)];
        if (fields.Sum(field => (long)field.Repeat * field.Bytes) > rowBytes || fields.Any(field => field.Repeat * rows > mostValues))
            throw new InputException($"{path}: the columns hold more values than the header's NAXIS1 and NSIDE allow.");
        return new FitsRows(stream, path, rows, rowBytes, fields);
    }

    [GeneratedRegex("^([0-9]{0,9})([LBIJEKD])$")]
    private static partial Regex NumericForm();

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
        if (NumericForm().Match(Text($"TFORM{number}") ?? "") is not { Success: true, Groups: [_, var repeat, { Value: [var type] }] })
            throw new InputException($"{path}: column {number} has the form '{Text($"TFORM{number}")}', which is not plain numbers.");
        return new(
            repeat.Length == 0 ? 1 : int.Parse(repeat.Value, CultureInfo.InvariantCulture),
            type,
            type switch { 'D' or 'K' => 8, 'E' or 'J' => 4, 'I' => 2, _ => 1 },
            Number($"TSCAL{number}", double.MinValue, double.MaxValue, 1),
            Number($"TZERO{number}", double.MinValue, double.MaxValue, 0));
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
