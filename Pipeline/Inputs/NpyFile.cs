using System.Buffers;
using System.Numerics;
using Microsoft.Win32.SafeHandles;

namespace CovFlow.Inputs;

/// <summary>A .npy array of any size, read piece by piece in C order. Any number of threads may read at once.</summary>
internal sealed class NpyFile : IDisposable
{
    private const int ChunkBytes = 1 << 18;

    private readonly FileStream stream;
    private readonly SafeFileHandle handle;
    private readonly NpyLayout header;
    private readonly FortranOrderView? fortranOrder;

    private NpyFile(FileStream stream, string path)
    {
        (this.stream, handle, Path) = (stream, stream.SafeFileHandle, path);
        header = NpyLayout.Read(stream, path);
        Length = header.Shape.Aggregate(1L, (product, side) => product * side);
        if (header.IsFortranOrder && header.Shape.Length > 1)
            fortranOrder = new FortranOrderView(stream, header);
    }

    public string Path { get; }

    public long[] Shape => [.. header.Shape];

    /// <summary>The shape as Python prints it.</summary>
    public string ShapeText => header.ShapeText;

    /// <summary>The number of elements.</summary>
    public long Length { get; }

    /// <summary>Whether the file starts as a .npy file does, whatever its name.</summary>
    public static bool IsNpy(string path)
    {
        if (!File.Exists(path))
            return false;
        using FileStream stream = InputStream.Open(path);
        return NpyLayout.Magic.SequenceEqual(InputStream.Peek(stream, NpyLayout.Magic.Length));
    }

    public static NpyFile Open(string path)
    {
        FileStream stream = InputStream.Open(path);
        try
        {
            return new NpyFile(stream, path);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public void Read(long firstElement, Span<float> values) => ReadAs(firstElement, values);

    public void Read(long firstElement, Span<double> values) => ReadAs(firstElement, values);

    public void Dispose()
    {
        fortranOrder?.Dispose();
        stream.Dispose();
    }

    private void ReadAs<T>(long firstElement, Span<T> values)
        where T : struct, IFloatingPoint<T>
    {
        ArgumentOutOfRangeException.ThrowIfNegative(firstElement);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(firstElement, Length - values.Length);
        byte[] buffer = ArrayPool<byte>.Shared.Rent(ChunkBytes);
        try
        {
            while (!values.IsEmpty)
            {
                int count = Math.Min(values.Length, ChunkBytes / header.ItemSize);
                Span<byte> bytes = buffer.AsSpan(0, count * header.ItemSize);
                if (fortranOrder is null)
                    ReadExactly(header.DataOffset + firstElement * header.ItemSize, bytes);
                else
                    fortranOrder.Gather(firstElement, bytes);
                NpyElements.Decode(header, bytes, values[..count]);
                values = values[count..];
                firstElement += count;
            }
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private void ReadExactly(long offset, Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int count = RandomAccess.Read(handle, bytes, offset);
            if (count == 0)
                throw new InputException($"{Path}: the file was truncated while it was being read. Wait until it is written in full.");
            bytes = bytes[count..];
            offset += count;
        }
    }
}
