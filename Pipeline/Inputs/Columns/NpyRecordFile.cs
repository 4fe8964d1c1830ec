using System.Globalization;
using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>The numeric fields of a structured .npy array.</summary>
internal sealed partial class NpyRecordFile : RecordFile
{
    public NpyRecordFile(string path)
        : base(path)
    {
        var (text, dataOffset, length) = HeaderOf(path);
        Match type = Type().Match(text), shape = Shape().Match(text);
        if (!type.Success || !shape.Success)
            throw new InputException($"{path}: a structured array must have one dimension, and no nested fields or Python objects.");

        (List<FileColumn> columns, List<RecordField> fields) = ([], []);
        long offset = 0;
        int number = 0;
        foreach (Match entry in type.Groups["entry"].Captures.Select(capture => Entry().Match(capture.Value)))
        {
            char kind = entry.Groups["kind"].Value[0];
            int bytes = (int)NumberOf(entry.Groups["size"]) * (kind == 'U' ? 4 : 1);
            long width = entry.Groups["side"].Captures.Aggregate(1L, (product, side) => Math.Min(int.MaxValue, product * NumberOf(side)));
            var field = new RecordField((int)offset, kind, bytes, IsBigEndian: entry.Groups["order"].Value == ">");
            offset += width * bytes;
            if (offset > LongestRecord)
                throw new InputException($"{path}: a record is longer than {LongestRecord} bytes. Save only the fields that are needed.");

            // Padding has no name.
            string name = entry.Groups["name"].Value;
            number += name.Length > 0 ? 1 : 0;
            if (!field.IsNumber)
                continue;
            columns.AddRange(FileColumn.Components(name, number, "", width));
            fields.AddRange(field.Components(width));
        }

        (Columns, Fields, Rows, RecordBytes, DataOffset) = (columns, fields, NumberOf(shape.Groups[1]), (int)offset, dataOffset);
        if (offset == 0 || (Int128)Rows * offset != length - dataOffset)
            throw new InputException($"{path}: {Rows} records of {offset} bytes are not its {length - dataOffset} bytes. Save it again.");
    }

    public static bool IsStructured(string path) => NpyFile.IsNpy(path) && StructuredType().IsMatch(HeaderOf(path).Text);

    private static (string Text, int DataOffset, long Length) HeaderOf(string path)
    {
        using FileStream stream = InputStream.Open(path);
        var (text, dataOffset) = NpyLayout.TextOf(InputStream.Peek(stream, NpyLayout.MaxHeaderBytes), path);
        return (text, dataOffset, stream.Length);
    }

    private static long NumberOf(Capture digits) => long.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    // One field, such as ('pos', '<f4', (3,)).
    private const string EntryPattern =
        @"\(u?'(?<name>[^']*)',\s*'(?<order>[<>|=])(?<kind>[a-zA-Z])(?<size>[0-9]{1,7})(?:\[\w+\])?'"
        + @"(?:,\s*\((?:(?<side>[0-9]{1,7})L?(?:,\s*|(?=\))))+\))?\)";

    [GeneratedRegex(EntryPattern)]
    private static partial Regex Entry();

    [GeneratedRegex(@"'descr'\s*:\s*\[(?:(?<entry>" + EntryPattern + @"),?\s*)+\]")]
    private static partial Regex Type();

    [GeneratedRegex(@"'descr'\s*:\s*\[")]
    private static partial Regex StructuredType();

    [GeneratedRegex(@"'shape'\s*:\s*\(([0-9]{1,18})L?,\s*\)")]
    private static partial Regex Shape();
}
