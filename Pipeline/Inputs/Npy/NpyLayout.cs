using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>The header of a .npy file, versions 1 to 3, checked against the length of the file.</summary>
/// <param name="Kind">NumPy's letter for the type: f, i, u or b.</param>
internal sealed partial record NpyLayout(char Kind, int ItemSize, bool IsBigEndian, bool IsFortranOrder, long[] Shape, long DataOffset)
{
    public const int MaxHeaderBytes = 1 << 16;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>The shape as Python prints it.</summary>
    public string ShapeText => AsTuple(Shape);

    public static string AsTuple(long[] shape) => $"({string.Join(", ", shape)}{(shape.Length == 1 ? "," : "")})";

    public static NpyLayout Read(FileStream stream, string path)
    {
        (string text, int dataOffset) = TextOf(InputStream.Peek(stream, MaxHeaderBytes), path);
        (Match type, Match order, Match shape) = (TypeEntry().Match(text), OrderEntry().Match(text), ShapeEntry().Match(text));
        if (!type.Success || !order.Success || !shape.Success)
            throw new InputException($"{path}: the .npy header '{Excerpt.Of(text.Trim())}' is damaged. Save the array again.");

        string descriptor = type.Groups["type"].Value;
        if (descriptor.TrimStart('<', '>', '|', '=') is not [var kind, var size] || !IsReadable(kind, size))
            throw new InputException($"{path}: the array {WhyUnreadable(descriptor)}");
        long[] sides = [.. shape.Groups["side"].Captures.Select(side => long.Parse(side.ValueSpan, CultureInfo.InvariantCulture))];
        var header = new NpyLayout(kind, size - '0', descriptor[0] == '>', order.Groups[1].Value == "True", sides, dataOffset);
        header.CheckLength(stream.Length - dataOffset, path);
        return header;
    }

    public static (string Text, int DataOffset) TextOf(byte[] start, string path)
    {
        if (!start.AsSpan().StartsWith(Magic))
        {
            throw new InputException($"{path}: " + start switch
            {
                [(byte)'P', (byte)'K', ..] => "this is a .npz archive. Save the one array with numpy.save.",
                [0x80, >= 2 and <= 5, ..] => "this is a pickle. Save the array with numpy.save.",
                [0x1F, 0x8B, ..] => "this is a gzip archive. Unpack it with gunzip.",
                [] => "the file is empty. Write it again.",
                _ => "this is not a .npy file. Save the array with numpy.save.",
            });
        }
        if (start is [_, _, _, _, _, _, not (1 or 2 or 3) and var version, ..])
            throw new InputException($"{path}: .npy version {version} is unknown (1 to 3). Save the array again.");

        if (start.Length >= 12)
        {
            (int offset, long length) = start[6] == 1
                ? (10, BinaryPrimitives.ReadUInt16LittleEndian(start.AsSpan(8)))
                : (12, BinaryPrimitives.ReadUInt32LittleEndian(start.AsSpan(8)));
            if (offset + length <= start.Length)
                return (Encoding.UTF8.GetString(start, offset, (int)length), offset + (int)length);
        }
        throw new InputException($"{path}: the .npy header is cut short, or longer than {MaxHeaderBytes} bytes. Save the array again.");
    }

    private static bool IsReadable(char kind, char size) =>
        (kind, size) is ('f', '2' or '4' or '8') or ('i' or 'u', '1' or '2' or '4' or '8') or ('b', '1');

    private static string WhyUnreadable(string descriptor) => descriptor.TrimStart('<', '>', '|', '=') switch
    {
        "[" or ['V', ..] => "is structured. Save a plain one, as numpy.column_stack makes from the fields.",
        ['O', ..] => "holds pickled Python objects. Convert it with astype(float).",
        ['c', ..] => "is complex. Save real values, in configuration space.",
        _ => $"has the type '{Excerpt.Of(descriptor)}'. Convert it to float32 or float64.",
    };

    private void CheckLength(long available, string path)
    {
        BigInteger needed = Shape.Aggregate(new BigInteger(ItemSize), (product, side) => product * side);
        if (needed != available)
        {
            throw new InputException(
                $"{path}: the shape {Excerpt.Of(ShapeText)} needs {Excerpt.Of($"{needed}")} bytes, but there are {available}. "
                + (needed > available ? "The file is truncated: copy or save it again." : "Save one array a file."));
        }
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*(?:(?<type>\[)|['"](?<type>[^'"]+)['"])""")]
    private static partial Regex TypeEntry();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderEntry();

    // Python 2 put an L after a long integer.
    [GeneratedRegex("""['"]shape['"]\s*:\s*\(\s*(?:(?<side>[0-9]{1,18})L?\s*(?:,\s*|(?=\)))){0,64}\)""")]
    private static partial Regex ShapeEntry();
}
