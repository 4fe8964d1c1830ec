using System.Buffers.Binary;

namespace CovFlow.Sinks;

/// <summary>The start of a ledger: two identical, checksummed copies of the header, each padded to whole pages.</summary>
/// <remarks>No page holds part of both, so one bad sector cannot take the ledger with it.</remarks>
internal sealed class HeaderBlock
{
    private const int Copies = 2;
    private const int PageBytes = 4096;
    private const int MostPayloadBytes = 1 << 30;

    // The preamble is the same in every format: magic, format version, payload length, checksum.
    private const int VersionOffset = 8;
    private const int LengthOffset = 12;
    private const int PreambleBytes = 20;

    private readonly byte[] copy;

    private HeaderBlock(LedgerHeader header, ReadOnlySpan<byte> payload)
    {
        Header = header;
        copy = new byte[CopyBytes(payload.Length)];
        Magic.CopyTo(copy);
        BinaryPrimitives.WriteInt32BigEndian(copy.AsSpan(VersionOffset), LedgerHeader.FormatVersion);
        BinaryPrimitives.WriteInt32BigEndian(copy.AsSpan(LengthOffset), payload.Length);
        Checksum.Seal(copy.AsSpan(0, PreambleBytes));
        payload.CopyTo(copy.AsSpan(PreambleBytes));
        Checksum.Seal(copy.AsSpan(PreambleBytes, payload.Length + Checksum.Bytes));
    }

    public LedgerHeader Header { get; }

    /// <summary>The bytes of both copies, which is where the records start.</summary>
    public long Length => (long)Copies * copy.Length;

    private static ReadOnlySpan<byte> Magic => "COVFLOW\n"u8;

    public static HeaderBlock For(LedgerHeader header)
    {
        if (LayoutRules.FindFault(header.Statistics) is { } fault)
            throw new ArgumentException(fault, nameof(header));
        byte[] payload = HeaderCodec.Encode(header);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(payload.Length, MostPayloadBytes, nameof(header));
        return new HeaderBlock(header, payload);
    }

    public static HeaderBlock Read(FileStream file)
    {
        // The first copy's length may be the damaged part, so the second is looked for on each page.
        long end = Math.Min(file.Length, CopyBytes(MostPayloadBytes) + 1L);
        for (long offset = 0; offset < end; offset += PageBytes)
        {
            if (ReadPayload(file, offset) is { } payload)
                return new HeaderBlock(Decode(file.Name, payload), payload);
        }
        throw Unreadable(file.Name, "Both copies of its header are damaged, or it is not a CovFlow ledger.");
    }

    public void WriteTo(Stream stream)
    {
        for (int i = 0; i < Copies; i++)
            stream.Write(copy);
    }

    /// <summary>Rewrites a copy that is damaged or cut short, and leaves an intact one alone.</summary>
    public void Mend(FileStream file)
    {
        var found = new byte[copy.Length];
        for (long offset = 0; offset < Length; offset += copy.Length)
        {
            if (TryRead(file, offset, found) && found.AsSpan().SequenceEqual(copy))
                continue;
            file.Position = offset;
            file.Write(copy);
        }
    }

    private static int CopyBytes(int payloadBytes) =>
        (PreambleBytes + payloadBytes + Checksum.Bytes + PageBytes - 1) / PageBytes * PageBytes;

    private static byte[]? ReadPayload(FileStream file, long offset)
    {
        Span<byte> preamble = stackalloc byte[PreambleBytes];
        if (!TryRead(file, offset, preamble) || !preamble.StartsWith(Magic) || !Checksum.IsIntact(preamble))
            return null;

        int version = BinaryPrimitives.ReadInt32BigEndian(preamble[VersionOffset..]);
        if (version > LedgerHeader.FormatVersion)
        {
            throw new InputException(
                $"{file.Name} has ledger format {version}, and this CovFlow reads up to format {LedgerHeader.FormatVersion}. " +
                "Use a newer CovFlow, or choose another folder.");
        }

        int length = BinaryPrimitives.ReadInt32BigEndian(preamble[LengthOffset..]);
        if (version < 1 || length is < 0 or > MostPayloadBytes || length > file.Length || (offset != 0 && offset != CopyBytes(length)))
            return null;
        var block = new byte[length + Checksum.Bytes];
        return TryRead(file, offset + PreambleBytes, block) && Checksum.IsIntact(block) ? block[..length] : null;
    }

    private static LedgerHeader Decode(string path, byte[] payload)
    {
        try
        {
            var header = HeaderCodec.Decode(payload);
            return LayoutRules.FindFault(header.Statistics) is { } fault ? throw new InvalidDataException(fault) : header;
        }
        catch (InvalidDataException error)
        {
            throw Unreadable(path, $"Its header is damaged. {error.Message}");
        }
    }

    private static bool TryRead(FileStream file, long offset, Span<byte> bytes)
    {
        file.Position = offset;
        return file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;
    }

    private static InputException Unreadable(string path, string reason) =>
        new($"{path} cannot be read. {reason} Restore it from a backup, or start again in another folder.");
}
