using System.Runtime.InteropServices;

namespace CovFlow.Sinks;

/// <summary>Writes a .npy file of floats or doubles whose number of rows is known only at the end.</summary>
internal sealed class NpyStream<T> : IDisposable where T : unmanaged
{
    // A span of bytes is limited to 2 GiB; a span of values is not.
    private const int ValuesPerWrite = 1 << 24;

    private readonly long[] rowShape;
    private readonly string[]? fields;
    private readonly long valuesPerRow;
    private readonly PendingFile file;
    private long valuesWritten;

    public NpyStream(string path, params long[] rowShape)
        : this(path, rowShape, fields: null)
    {
    }

    /// <param name="fields">If given, each row is a record of values with these names.</param>
    public NpyStream(string path, long[] rowShape, string[]? fields)
    {
        (this.rowShape, this.fields) = (fields is null ? [.. rowShape] : [], fields);
        valuesPerRow = NpyHeader.ElementCount(rowShape);
        ArgumentOutOfRangeException.ThrowIfZero(valuesPerRow, nameof(rowShape));
        byte[] placeholder = NpyHeader.Encode<T>([0, .. this.rowShape], fields);
        file = new PendingFile(path);
        file.Stream.Write(placeholder);
    }

    /// <summary>Adds values in C order. They need not end at the end of a row.</summary>
    public void Append(ReadOnlySpan<T> values)
    {
        WriteValues(file.Stream, values);
        valuesWritten += values.Length;
    }

    /// <summary>Puts the row count in the header and gives the file its name.</summary>
    public void Complete()
    {
        if (valuesWritten % valuesPerRow != 0)
            throw new InvalidOperationException($"{valuesWritten} values do not make whole rows of {valuesPerRow}.");
        file.Stream.Position = 0;
        file.Stream.Write(NpyHeader.Encode<T>([valuesWritten / valuesPerRow, .. rowShape], fields));
        file.Commit();
    }

    public void Dispose() => file.Dispose();

    internal static void WriteValues(Stream stream, ReadOnlySpan<T> values)
    {
        while (!values.IsEmpty)
        {
            int count = Math.Min(values.Length, ValuesPerWrite);
            stream.Write(MemoryMarshal.AsBytes(values[..count]));
            values = values[count..];
        }
    }
}
