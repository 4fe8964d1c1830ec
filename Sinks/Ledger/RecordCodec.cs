using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using CovFlow.Numerics;
using CovFlow.Stages;
using CovFlow.Stages.Statistics;
using MessagePack;

namespace CovFlow.Sinks;

/// <summary>A realisation as the MessagePack array [index, objects, [bins…], checksum], with every number at full width.</summary>
internal sealed class RecordCodec
{
    private const int Fields = 4;
    private const int BytesABin = 1 + sizeof(double);

    private readonly IReadOnlyList<StatisticLayout> statistics;
    private readonly int totalBins;
    private readonly ArrayBufferWriter<byte> scratch = new();

    public RecordCodec(IReadOnlyList<StatisticLayout> statistics)
    {
        this.statistics = statistics;
        totalBins = statistics.Sum(layout => layout.Bins);
        var zeros = statistics.ToDictionary(layout => layout.Name, layout => new ReadOnlyMemory<double>(new double[layout.Bins]));
        RecordBytes = Serialise(new RealisationResult(0, 0, zeros)).Length;
    }

    /// <summary>The same for every record, so damage to one does not hide where the next starts.</summary>
    public int RecordBytes { get; }

    /// <summary>The index in a record, or null if the record is damaged.</summary>
    public static long? ReadIndex(byte[] record)
    {
        if (!Checksum.IsIntact(record) || record is not [MessagePackCode.MinFixArray + Fields, MessagePackCode.Int64, ..])
            return null;
        var reader = new MessagePackReader(record);
        reader.ReadArrayHeader();
        return reader.ReadInt64() is >= 0 and var index ? index : null;
    }

    public void Encode(RealisationResult result, Span<byte> record)
    {
        Validate(result);
        Serialise(result).CopyTo(record);
        Checksum.Seal(record);
    }

    public RealisationResult Decode(byte[] record)
    {
        var reader = new MessagePackReader(record);
        reader.ReadArrayHeader();
        long index = reader.ReadInt64();
        long objects = reader.ReadInt64();
        reader.ReadArrayHeader();
        int place = (int)reader.Consumed;
        var values = new Dictionary<string, ReadOnlyMemory<double>>(statistics.Count);
        foreach (var layout in statistics)
        {
            var bins = new double[layout.Bins];
            ReadBins(record.AsSpan(place), bins);
            place += bins.Length * BytesABin;
            values.Add(layout.Name, bins);
        }
        return new RealisationResult(index, objects, values);
    }

    /// <summary>Each bin is a marker and a big-endian float64.</summary>
    [MethodImpl(Jit.Kernel)]
    private static void ReadBins(ReadOnlySpan<byte> bytes, Span<double> bins)
    {
        for (int bin = 0; bin < bins.Length; bin++)
            bins[bin] = BinaryPrimitives.ReadDoubleBigEndian(bytes[((bin * BytesABin) + 1)..]);
    }

    private ReadOnlySpan<byte> Serialise(RealisationResult result)
    {
        scratch.ResetWrittenCount();
        var writer = new MessagePackWriter(scratch);
        writer.WriteArrayHeader(Fields);
        writer.WriteInt64(result.Index);
        writer.WriteInt64(result.Objects);
        writer.WriteArrayHeader(totalBins);
        foreach (var layout in statistics)
        {
            foreach (double value in result.Values[layout.Name].Span)
                writer.Write(value);
        }
        writer.WriteUInt32(0); // Room for the checksum.
        writer.Flush();
        return scratch.WrittenSpan;
    }

    private void Validate(RealisationResult result)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(result.Index);
        ArgumentOutOfRangeException.ThrowIfNegative(result.Objects);
        if (result.Values.Count != statistics.Count)
        {
            throw new ArgumentException(
                $"Realisation {result.Index} has {result.Values.Count} statistics; the ledger has {statistics.Count}.", nameof(result));
        }

        foreach (var layout in statistics)
        {
            var bins = result.Values.GetValueOrDefault(layout.Name).Span;
            if (bins.Length != layout.Bins)
            {
                throw new ArgumentException(
                    $"Realisation {result.Index} has {bins.Length} bins of {layout.Name}; the ledger has {layout.Bins}.", nameof(result));
            }

            for (int bin = 0; bin < bins.Length; bin++)
            {
                if (!double.IsFinite(bins[bin]))
                {
                    throw new NotFiniteNumberException(
                        $"Realisation {result.Index} gave {layout.Name} = {bins[bin]} in bin {bin}, and was not recorded.", bins[bin]);
                }
            }
        }
    }
}
