using System.Buffers.Binary;
using System.Text;

namespace CovFlow.Campaigns;

/// <summary>A column of a FITS binary table, as its rows' big-endian bytes.</summary>
/// <param name="Length">That of each row's array, if the rows hold arrays.</param>
internal sealed record FitsColumn(string Name, string Form, int Bytes, IEnumerable<byte[]> Cells, int? Length = null)
{
    public static FitsColumn Numbers(string name, IEnumerable<double> values) =>
        new(name, "D", sizeof(double), Encode(values.Select(value => new[] { value }), 1));

    public static FitsColumn Arrays(string name, int length, IEnumerable<double[]> rows) =>
        new(name, $"{length}D", length * sizeof(double), Encode(rows, length), length);

    public static FitsColumn Integers(string name, IEnumerable<long> values) => new(name, "K", sizeof(long), values.Select(value =>
    {
        byte[] cell = new byte[sizeof(long)];
        BinaryPrimitives.WriteInt64BigEndian(cell, value);
        return cell;
    }));

    /// <summary>FITS has only printable ASCII, so anything else becomes '?'.</summary>
    public static FitsColumn Texts(string name, IReadOnlyList<string> values)
    {
        int width = Math.Max(1, values.Max(text => text.Length));
        IEnumerable<string> plain = values.Select(text => string.Concat(text.Select(letter => letter is >= ' ' and <= '~' ? letter : '?')));
        return new(name, $"{width}A", width, plain.Select(text => Encoding.ASCII.GetBytes(text.PadRight(width, '\0'))));
    }

    /// <summary>The same array is filled each time.</summary>
    public static IEnumerable<byte[]> Encode(IEnumerable<double[]> rows, int length)
    {
        byte[] cell = new byte[length * sizeof(double)];
        foreach (double[] row in rows)
        {
            for (int i = 0; i < length; i++)
                BinaryPrimitives.WriteDoubleBigEndian(cell.AsSpan(i * sizeof(double)), row[i]);
            yield return cell;
        }
    }
}
