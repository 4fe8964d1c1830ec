using System.Diagnostics;
using CovFlow.Stages;

namespace CovFlow.Sinks;

/// <summary>The append-only record of a campaign, one checksummed record a realisation. See docs/ledger.md.</summary>
/// <remarks>Safe to use from several threads. Whoever appends must hold the <see cref="FolderLock"/>.</remarks>
internal sealed class Ledger : IDisposable
{
    public const string FileName = "ledger.bin";

    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private readonly FileStream file;
    private readonly HeaderBlock headerBlock;
    private readonly RecordCodec codec;
    private readonly RecordIndex records = new();
    private readonly byte[] record;
    private long slots;
    private long lastSync = Stopwatch.GetTimestamp();

    private Ledger(FileStream file)
    {
        this.file = file;
        headerBlock = HeaderBlock.Read(file);
        codec = new RecordCodec(Header.Statistics);
        record = new byte[codec.RecordBytes];

        // The length is read once, so records that another process adds meanwhile are left for the next opening.
        long length = file.Length;
        for (; OffsetOf(slots + 1) <= length && TryRead(slots); slots++)
        {
            if (RecordCodec.ReadIndex(record) is { } index)
                records.Add(index, slots);
            else
                Damaged++;
        }
        TornTail = length != OffsetOf(slots);
    }

    public LedgerHeader Header => headerBlock.Header;

    /// <summary>How many different realisations have an intact record.</summary>
    public long Count
    {
        get
        {
            lock (gate)
                return records.Count;
        }
    }

    /// <summary>How many records fail their checksum. They stay in the file, and in this count, after they are recomputed.</summary>
    public long Damaged { get; }

    /// <summary>Whether the file ended part-way through a record when it was opened.</summary>
    public bool TornTail { get; }

    /// <summary>The header, or null if the folder has no ledger. Changes nothing.</summary>
    public static LedgerHeader? ReadHeader(string folder)
    {
        if (!File.Exists(PathIn(folder)))
            return null;
        using var file = OpenFile(folder, FileAccess.Read);
        return HeaderBlock.Read(file).Header;
    }

    /// <summary>Starts a ledger, open for appending. An existing one is never replaced.</summary>
    public static Ledger Create(string folder, LedgerHeader header)
    {
        WriteHeader(folder, header);
        return OpenForAppend(folder);
    }

    /// <summary>Opens the folder's ledger for appending, and starts it with <paramref name="header"/> if there is none.</summary>
    /// <param name="check">Sees the header of the very file that was opened, and throws to refuse it before it is changed.</param>
    public static Ledger OpenOrCreate(string folder, LedgerHeader header, Action<LedgerHeader> check)
    {
        try
        {
            if (!File.Exists(PathIn(folder)))
                WriteHeader(folder, header);
        }
        catch (IOException error) when (error is not LostClaimException && File.Exists(PathIn(folder)))
        {
            // Another process was first, and the check decides whether its ledger will do.
        }

        return Open(OpenFile(folder, FileAccess.ReadWrite), check);
    }

    /// <summary>Cuts off a torn tail, and mends a damaged copy of the header. Whole records are never changed.</summary>
    public static Ledger OpenForAppend(string folder) => Open(OpenFile(folder, FileAccess.ReadWrite));

    /// <summary>The ledger as it is now, even while another process appends to it.</summary>
    public static Ledger OpenForReading(string folder) => Open(OpenFile(folder, FileAccess.Read));

    /// <summary>Takes over an unbuffered stream, for appending if it is writable.</summary>
    public static Ledger Open(FileStream file, Action<LedgerHeader>? check = null)
    {
        try
        {
            var ledger = new Ledger(file);
            check?.Invoke(ledger.Header);
            if (file.CanWrite)
            {
                ledger.ConfirmSoleWriter();
                ledger.headerBlock.Mend(file);
                ledger.CutPartialRecord();
            }
            return ledger;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public bool Contains(long index)
    {
        lock (gate)
            return records.Contains(index);
    }

    /// <summary>Records a realisation, unless it is there already. On return it will survive the death of this process.</summary>
    /// <exception cref="NotFiniteNumberException">A value is NaN or infinite.</exception>
    /// <exception cref="ArgumentException">The statistics or their lengths are not the header's.</exception>
    /// <exception cref="LostClaimException">Another run has taken the folder, or has appended. Nothing was written.</exception>
    /// <exception cref="IOException">The write failed. Earlier records are safe, and the call may be repeated.</exception>
    public void Append(RealisationResult result)
    {
        lock (gate)
        {
            if (!file.CanWrite)
                throw new InvalidOperationException($"{file.Name} is not open for appending.");
            codec.Encode(result, record);
            if (records.Contains(result.Index))
                return;

            ConfirmSoleWriter();
            WriteNextSlot(result.Index);
            records.Add(result.Index, slots++);
            if (Stopwatch.GetElapsedTime(lastSync) >= SyncInterval)
            {
                file.Flush(flushToDisk: true);
                lastSync = Stopwatch.GetTimestamp();
            }
        }
    }

    /// <summary>Streams each realisation that is recorded at the time of the call, once, by ascending index.</summary>
    public IEnumerable<RealisationResult> ReadInOrder()
    {
        lock (gate)
            return records.InOrder().Select(place => Read(place.Index, place.Slot));
    }

    /// <summary>The realisations that are recorded at the time of the call, in ascending order.</summary>
    public IEnumerable<long> Indices()
    {
        lock (gate)
            return records.InOrder().Select(place => place.Index);
    }

    public void Dispose()
    {
        lock (gate)
        {
            using (file)
            {
                if (file.CanWrite)
                    file.Flush(flushToDisk: true);
            }
        }
    }

    private static string PathIn(string folder) => Path.Combine(folder, FileName);

    private static void WriteHeader(string folder, LedgerHeader header)
    {
        var block = HeaderBlock.For(header);
        using (var pending = new PendingFile(PathIn(folder), contested: true))
        {
            block.WriteTo(pending.Stream);
            pending.Commit(overwrite: false);
        }

        // These were left by killed runs, or belong to a rival that can no longer succeed.
        foreach (string temporary in Directory.GetFiles(folder, $"{FileName}*.tmp"))
            File.Delete(temporary);
    }

    private static FileStream OpenFile(string folder, FileAccess access)
    {
        try
        {
            return new FileStream(PathIn(folder), FileMode.Open, access, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{folder} has no {FileName}. Give the results folder of a campaign that has started.", error);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new InputException($"{PathIn(folder)} cannot be opened. Check its permissions.", error);
        }
    }

    private long OffsetOf(long slot) => headerBlock.Length + slot * record.Length;

    /// <summary>A record that is not ours betrays a writer that takes no lease, as 0.1.0 takes none.</summary>
    private void ConfirmSoleWriter()
    {
        FolderLock.ConfirmFor(file.Name);
        if (file.Length >= OffsetOf(slots + 1))
            throw new LostClaimException(Path.GetDirectoryName(file.Name)!);
    }

    private bool TryRead(long slot)
    {
        file.Position = OffsetOf(slot);
        return file.ReadAtLeast(record, record.Length, throwOnEndOfStream: false) == record.Length;
    }

    private RealisationResult Read(long index, long slot)
    {
        lock (gate)
        {
            if (!TryRead(slot) || RecordCodec.ReadIndex(record) != index)
                throw new IOException($"{file.Name}: realisation {index} was damaged while the file was open. Run again to recompute it.");
            return codec.Decode(record);
        }
    }

    private void WriteNextSlot(long index)
    {
        try
        {
            file.Position = OffsetOf(slots);
            file.Write(record);
        }
        catch (IOException error)
        {
            try
            {
                CutPartialRecord();
            }
            catch (IOException)
            {
                // What remains is a torn tail, which the next append overwrites and the next opening cuts.
            }
            throw new IOException($"Realisation {index} could not be recorded ({error.Message}). Earlier records are safe.", error);
        }
    }

    private void CutPartialRecord()
    {
        if (file.Length > OffsetOf(slots))
            file.SetLength(OffsetOf(slots));
    }
}
