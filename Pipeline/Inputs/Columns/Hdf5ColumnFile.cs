using PureHDF;
using PureHDF.VOL.Native;

namespace CovFlow.Inputs;

/// <summary>A table in HDF5: the datasets of one length in a group, or one dataset that is compound or has several columns.</summary>
internal sealed class Hdf5ColumnFile : ColumnFile
{
    private const int DeepestGroup = 4, MostListed = 20;

    private readonly Stream stream;
    private readonly List<(Hdf5Dataset Dataset, RecordField Field)> fields = [];
    private readonly long rows;

    /// <param name="isNamed">False for one array whose name says nothing of its columns.</param>
    private Hdf5ColumnFile(string path, Stream stream, string table, Hdf5Dataset[] datasets, bool isNamed, string[] remarks)
        : base(path)
    {
        (this.stream, Table, Remarks, rows) = (stream, table, remarks, datasets[0].Rows);
        List<FileColumn> columns = [];
        var members = datasets.SelectMany(dataset => dataset.Members.Select(member => (dataset, member)));
        foreach (var (index, (dataset, member)) in members.Index())
        {
            columns.AddRange(FileColumn.Components(member.Name, index + 1, member.Unit, member.Width));
            fields.AddRange(member.First.Components(member.Width).Select(field => (dataset, field)));
        }

        Columns = isNamed ? columns : [.. columns.Select((column, i) => new FileColumn("", i + 1, column.Unit))];
    }

    public static bool IsHdf5(string path)
    {
        using FileStream stream = InputStream.Open(path);
        return InputStream.Peek(stream, 4) is [0x89, (byte)'H', (byte)'D', (byte)'F'];
    }

    public static Hdf5ColumnFile Find(string path, string? table, ColumnTest isWanted)
    {
        var stream = new BufferedStream(InputStream.Open(path));
        try
        {
            NativeFile file = H5File.Open(stream);
            return Choose(path, [.. TablesIn(path, stream, file, "/", Hdf5Attributes.HeaderOf(file))], table, isWanted);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            stream.Dispose();
            throw error as InputException ?? Unreadable(path, error);
        }
    }

    public override void Dispose() => stream.Dispose();

    protected override int ReadRows(int[] columns, double[][] values, int most)
    {
        int count = (int)Math.Min(most, rows - FirstRow);
        if (count == 0)
            return 0;
        try
        {
            foreach (Hdf5Dataset dataset in columns.Select(column => fields[column].Dataset).Distinct())
                dataset.Load(stream, FirstRow, count);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw Unreadable(Path, error);
        }

        for (int i = 0; i < columns.Length; i++)
            fields[columns[i]].Dataset.Decode(fields[columns[i]].Field, values[i].AsSpan(0, count));
        return count;
    }

    // PureHDF throws plain exceptions, for damaged files and for features that it lacks alike.
    public static InputException Unreadable(string path, Exception error) => new(
        $"{path}: this HDF5 file cannot be read: {Excerpt.Of(error.GetBaseException().Message, 200)} "
        + "Check that it was written in full, and with gzip or no compression.",
        error);

    private static Hdf5ColumnFile Choose(string path, Hdf5ColumnFile[] all, string? table, ColumnTest isWanted)
    {
        Hdf5ColumnFile[] named = [.. all.Where(candidate => table is null || candidate.Table.Trim('/') == table.Trim('/'))];
        Hdf5ColumnFile[] wanted = [.. named.Where(candidate => isWanted(candidate.Columns))];

        // An array of vectors is listed twice: as a column of its group, and as a table by itself.
        if (wanted.Any(candidate => candidate.Columns[0].Name.Length > 0))
            wanted = [.. wanted.Where(candidate => candidate.Columns[0].Name.Length > 0)];
        if (wanted is [var only])
            return only;
        if (wanted.Length == 0 && named is [var group, var array] && group.fields.SequenceEqual(array.fields))
            return array;
        if (named is [var single])
            return single;
        if (all.Length == 0)
            throw new InputException($"{path} holds no table: no dataset of numbers with one row an object.");
        string names = string.Join("; ", (wanted.Length > 0 ? wanted : all).Take(MostListed).Select(candidate =>
            $"{Excerpt.Of(candidate.Table)} ({candidate.rows} rows of {Excerpt.Of(ColumnChoice.List(candidate.Columns), 200)})"));
        string problem = named.Length == 0 ? $"there is no table '{Excerpt.Of(table)}'"
            : wanted.Length == 0 ? "no table has positions, all of one length, under known names"
            : "more than one table has positions";
        throw new InputException($"{path}: {problem}. Choose with --table and --column among {names}.");
    }

    private static IEnumerable<Hdf5ColumnFile> TablesIn(string path, Stream stream, IH5Group group, string name, string[] above)
    {
        string[] remarks = [.. Hdf5Attributes.RemarksOf(group), .. above];
        IH5Object[] children = [.. group.Children().OrderBy(child => child.Name, StringComparer.Ordinal)];
        Hdf5Dataset[] datasets = [.. children.OfType<NativeDataset>().Select(set => new Hdf5Dataset(set))
            .Where(set => set.Members.Any(member => member.Width is > 0 and <= FileColumn.WidestVector))];
        foreach (var alike in datasets.Where(set => !set.IsCompound).GroupBy(set => set.Rows))
            yield return new(path, stream, name, [.. alike], isNamed: true, remarks);
        foreach (Hdf5Dataset set in datasets.Where(set => set.IsCompound || set.Members[0].Width > 1))
            yield return new(
                path, stream, name + set.Source.Name, [set], set.IsCompound, [.. Hdf5Attributes.RemarksOf(set.Source), .. remarks]);
        if (name.Count('/') > DeepestGroup)
            yield break;
        foreach (IH5Group child in children.OfType<IH5Group>())
        {
            foreach (Hdf5ColumnFile table in TablesIn(path, stream, child, $"{name}{child.Name}/", remarks))
                yield return table;
        }
    }
}
