using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;

namespace CovFlow.Campaigns;

/// <summary>Gives each realisation to the host's sinks, and keeps a note in the folder of how far the present one has come.</summary>
/// <remarks>
/// The note is written before the ledger's record, and again as each sink returns. Whatever ends the run, the next one can thus tell
/// which sinks are owed a recorded realisation. It is one small write in place, so it outlives the process as the ledger does.
/// </remarks>
internal sealed class SinkDelivery(IReadOnlyList<IResultSink> sinks, string? folder) : IDisposable
{
    public const string FileName = ".delivery";

    // The realisation, the number of sinks, and how many of them have it.
    private const int SinksOffset = 8, ServedOffset = 12, NoteBytes = 16 + Checksum.Bytes;

    private readonly string? path = folder is null || sinks.Count == 0 ? null : Path.Combine(folder, FileName);
    private SafeFileHandle? file;

    /// <summary>Whether a sink lacks a realisation that was announced.</summary>
    public bool IsOwing { get; private set; }

    /// <summary>Delivers what an earlier run recorded and could not deliver. If the ledger lacks it, it is made again anyway.</summary>
    public async Task CatchUpAsync(Ledger ledger, CancellationToken cancellation)
    {
        if (path is null || !File.Exists(path))
            return;
        byte[] note = await File.ReadAllBytesAsync(path, CancellationToken.None).ConfigureAwait(false);
        if (note.Length != NoteBytes || !Checksum.IsIntact(note))
            return;
        long index = BinaryPrimitives.ReadInt64BigEndian(note);
        int earlierSinks = BinaryPrimitives.ReadInt32BigEndian(note.AsSpan(SinksOffset));
        int served = BinaryPrimitives.ReadInt32BigEndian(note.AsSpan(ServedOffset));
        if (served == earlierSinks || !ledger.Contains(index))
            return;

        // In another list of sinks the places mean nothing, so all get it.
        int firstOwed = earlierSinks == sinks.Count ? served : 0;
        Note(index, firstOwed);
        await DeliverAsync(ledger.ReadInOrder().First(result => result.Index == index), firstOwed, cancellation).ConfigureAwait(false);
    }

    /// <summary>Must come before the realisation is recorded.</summary>
    public void Announce(long index) => Note(index, served: 0);

    public Task DeliverAsync(RealisationResult result, CancellationToken cancellation) => DeliverAsync(result, 0, cancellation);

    public void Dispose()
    {
        if (file is null)
            return;
        file.Dispose();
        try
        {
            if (!IsOwing)
                File.Delete(path!);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The note says that all were served, so it does no harm.
        }
    }

    private async Task DeliverAsync(RealisationResult result, int firstSink, CancellationToken cancellation)
    {
        for (int place = firstSink; place < sinks.Count; place++)
        {
            await sinks[place].WriteAsync(result, cancellation).ConfigureAwait(false);
            Note(result.Index, served: place + 1);
        }
    }

    private void Note(long index, int served)
    {
        IsOwing = served < sinks.Count;
        if (path is null)
            return;
        Span<byte> note = stackalloc byte[NoteBytes];
        BinaryPrimitives.WriteInt64BigEndian(note, index);
        BinaryPrimitives.WriteInt32BigEndian(note[SinksOffset..], sinks.Count);
        BinaryPrimitives.WriteInt32BigEndian(note[ServedOffset..], served);
        Checksum.Seal(note);
        file ??= File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
        RandomAccess.Write(file, note, fileOffset: 0);
    }
}
