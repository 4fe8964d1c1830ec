using System.Buffers;
using System.Security.Cryptography;
using CovFlow.Stages.Statistics;
using MessagePack;

namespace CovFlow.Sinks;

/// <summary>A header as MessagePack. Written out by hand, so that renaming a property cannot change the format.</summary>
internal static class HeaderCodec
{
    private const int HeaderFields = 5;
    private const int LayoutFields = 5;
    private const int ColumnFields = 2;
    private const int ArrayFields = 3;

    private delegate void ItemWriter<in T>(ref MessagePackWriter writer, T item);

    private delegate T ItemReader<out T>(ref MessagePackReader reader);

    public static byte[] Encode(LedgerHeader header) => Encode(header, WriteHeader);

    public static string Hash(IReadOnlyDictionary<string, string> physics) =>
        Convert.ToHexStringLower(SHA256.HashData(Encode(physics, WriteMap)));

    /// <exception cref="InvalidDataException">The bytes are not a header.</exception>
    public static LedgerHeader Decode(ReadOnlyMemory<byte> bytes)
    {
        try
        {
            var reader = new MessagePackReader(bytes);
            ExpectFields(ref reader, HeaderFields);
            int streamVersion = reader.ReadInt32();
            string hash = ReadText(ref reader);
            var physics = ReadMap(ref reader);
            var notes = ReadMap(ref reader);
            if (hash != Hash(physics))
                throw new InvalidDataException("The settings do not match their hash.");
            return new LedgerHeader(streamVersion, physics, ReadList(ref reader, ReadLayout)) { Notes = notes };
        }
        catch (Exception error) when (error is MessagePackSerializationException or EndOfStreamException or OverflowException)
        {
            throw new InvalidDataException(error.Message, error);
        }
    }

    private static byte[] Encode<T>(T item, ItemWriter<T> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        write(ref writer, item);
        writer.Flush();
        return buffer.WrittenSpan.ToArray();
    }

    private static void WriteHeader(ref MessagePackWriter writer, LedgerHeader header)
    {
        writer.WriteArrayHeader(HeaderFields);
        writer.Write(header.StreamVersion);
        writer.Write(header.PhysicsHash);
        WriteMap(ref writer, header.Physics);
        WriteMap(ref writer, header.Notes);
        WriteList(ref writer, header.Statistics, WriteLayout);
    }

    private static void WriteLayout(ref MessagePackWriter writer, StatisticLayout layout)
    {
        writer.WriteArrayHeader(LayoutFields);
        writer.Write(layout.Name);
        WriteList(ref writer, layout.Coordinates, WriteColumn);
        WriteList(ref writer, layout.Predictions, WriteColumn);
        WriteList(ref writer, layout.Notes, (ref to, note) => to.Write(note));
        WriteList(ref writer, layout.Arrays, WriteArray);
    }

    private static StatisticLayout ReadLayout(ref MessagePackReader reader)
    {
        ExpectFields(ref reader, LayoutFields);
        return new StatisticLayout(ReadText(ref reader), ReadList(ref reader, ReadColumn), ReadList(ref reader, ReadColumn))
        {
            Notes = ReadList(ref reader, ReadText),
            Arrays = ReadList(ref reader, ReadArray),
        };
    }

    private static void WriteColumn(ref MessagePackWriter writer, Column column)
    {
        writer.WriteArrayHeader(ColumnFields);
        writer.Write(column.Name);
        WriteList(ref writer, column.Values, (ref to, value) => to.Write(value));
    }

    private static Column ReadColumn(ref MessagePackReader reader)
    {
        ExpectFields(ref reader, ColumnFields);
        return new Column(ReadText(ref reader), ReadList(ref reader, (ref source) => source.ReadDouble()));
    }

    private static void WriteArray(ref MessagePackWriter writer, NamedArray array)
    {
        writer.WriteArrayHeader(ArrayFields);
        writer.Write(array.Name);
        ZeroRuns.Write(ref writer, array);
        WriteList(ref writer, array.Shape, (ref to, size) => to.Write(size));
    }

    private static NamedArray ReadArray(ref MessagePackReader reader)
    {
        ExpectFields(ref reader, ArrayFields);
        string name = ReadText(ref reader);
        var (length, entries) = ZeroRuns.Read(ref reader);
        return new NamedArray(name, length, entries, ReadList(ref reader, (ref source) => source.ReadInt64()));
    }

    private static void WriteMap(ref MessagePackWriter writer, IReadOnlyDictionary<string, string> map)
    {
        writer.WriteMapHeader(map.Count);
        foreach (var (key, value) in map.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            writer.Write(key);
            writer.Write(value);
        }
    }

    private static SortedDictionary<string, string> ReadMap(ref MessagePackReader reader)
    {
        var map = new SortedDictionary<string, string>(StringComparer.Ordinal);
        for (int left = reader.ReadMapHeader(); left > 0; left--)
            map[ReadText(ref reader)] = ReadText(ref reader);
        return map;
    }

    private static void WriteList<T>(ref MessagePackWriter writer, IReadOnlyList<T> items, ItemWriter<T> write)
    {
        writer.WriteArrayHeader(items.Count);
        foreach (T item in items)
            write(ref writer, item);
    }

    private static T[] ReadList<T>(ref MessagePackReader reader, ItemReader<T> read)
    {
        var items = new T[reader.ReadArrayHeader()];
        for (int i = 0; i < items.Length; i++)
            items[i] = read(ref reader);
        return items;
    }

    private static string ReadText(ref MessagePackReader reader) =>
        reader.ReadString() ?? throw new InvalidDataException("Expected text, found nil.");

    private static void ExpectFields(ref MessagePackReader reader, int expected)
    {
        int found = reader.ReadArrayHeader();
        if (found != expected)
            throw new InvalidDataException($"Expected {expected} fields, found {found}.");
    }
}
