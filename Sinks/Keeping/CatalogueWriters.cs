using System.Numerics;
using System.Numerics.Tensors;
using PureHDF;
using PureHDF.Selections;

namespace CovFlow.Sinks;

/// <summary>Catalogues, written as they are made.</summary>
internal static class CatalogueWriters
{
    /// <summary>float32 (objects, columns).</summary>
    public static RealisationWriter Npy(ITableRows rows) => Npy(rows, names: null);

    /// <summary>A structured array, with a named float32 for each column.</summary>
    public static RealisationWriter NpyRecords(ITableRows rows) => Npy(rows, [.. rows.Columns.Select(column => column.Name)]);

    /// <summary>float32 (objects, 2): the observed and the true redshift of each row of a cone's .npy catalogue.</summary>
    public static RealisationWriter NpyRedshifts(CatalogueRows rows) => (realisation, path, _) =>
    {
        const int ObservedColumn = 2;
        var onTheSky = new CatalogueRows(rows.Tracer, OnTheSky: true, HasVelocities: false);
        int width = onTheSky.Columns.Length;
        using var file = new NpyStream<float>(path, 2);
        onTheSky.Send(realisation, values =>
        {
            Span<float> redshifts = stackalloc float[2 * values.Length / width];
            for (int row = 0; row < values.Length / width; row++)
                TensorPrimitives.ConvertTruncating(values.Slice((row * width) + ObservedColumn, 2), redshifts[(2 * row)..]);
            file.Append(redshifts);
        });
        file.Complete();
    };

    public static RealisationWriter Fits(ITableRows rows) => (realisation, path, facts) =>
    {
        // In FITS h is an hour. littleh is astropy's name for H₀ over 100 km/s/Mpc.
        var columns = rows.Columns.Select(column => column.Unit == "Mpc/h" ? column with { Unit = "Mpc/littleh" } : column);
        using var table = new FitsTable(path, columns, [("EXTNAME", "CATALOGUE"), .. facts]);
        rows.Send(realisation, table.Append);
        table.Complete();
    };

    /// <summary>One dataset a column. Their length must be known first, so the objects are made twice.</summary>
    public static RealisationWriter Hdf5(ITableRows rows) => (realisation, path, facts) =>
    {
        int width = rows.Columns.Length;
        long count = 0;
        rows.Send(realisation, values => count += values.Length / width);
        Hdf5Column[] columns =
        [
            .. rows.Columns.Select(
                column => column.Type == ColumnType.Float64 ? (Hdf5Column)new Hdf5Column<double>(count) : new Hdf5Column<float>(count)),
        ];
        var contents = new H5File();
        foreach (var (column, stored) in rows.Columns.Zip(columns))
        {
            contents[column.Name] = stored.Dataset;
            if (column.Unit.Length > 0)
                stored.Dataset.Attributes["unit"] = column.Unit;
        }

        Hdf5File.Write(path, contents, facts, writer => rows.Send(realisation, values =>
        {
            for (int i = 0; i < width && !values.IsEmpty; i++)
                columns[i].Append(writer, values[i..], width);
        }));
    };

    private static RealisationWriter Npy(ITableRows rows, string[]? names) => (realisation, path, _) =>
    {
        using var file = new NpyStream<float>(path, [rows.Columns.Length], names);
        rows.Send(realisation, values =>
        {
            Span<float> singles = stackalloc float[values.Length];
            TensorPrimitives.ConvertTruncating(values, singles);
            file.Append(singles);
        });
        file.Complete();
    };

    private abstract class Hdf5Column
    {
        public abstract H5Dataset Dataset { get; }

        public abstract void Append(H5NativeWriter writer, ReadOnlySpan<double> values, int stride);
    }

    private sealed class Hdf5Column<T>(long length) : Hdf5Column
        where T : INumberBase<T>
    {
        private readonly H5Dataset<T[]> dataset = new(fileDims: [(ulong)length]);
        private readonly T[] batch = new T[16384];
        private long written;
        private int waiting;

        public override H5Dataset Dataset => dataset;

        public override void Append(H5NativeWriter writer, ReadOnlySpan<double> values, int stride)
        {
            for (int i = 0; i < values.Length; i += stride)
            {
                batch[waiting++] = T.CreateTruncating(values[i]);
                if (waiting < batch.Length && written + waiting < length)
                    continue;
                var place = new HyperslabSelection((ulong)written, (ulong)waiting);
                writer.Write(dataset, waiting == batch.Length ? batch : batch[..waiting], fileSelection: place);
                (written, waiting) = (written + waiting, 0);
            }
        }
    }
}
