using CovFlow.Numerics;
using CovFlow.Stages;

namespace CovFlow.Sinks;

/// <summary>A catalogue as a stream of rows, without the objects that a survey misses.</summary>
/// <param name="OnTheSky">Right ascension, declination and redshifts, rather than x, y and z.</param>
internal sealed record CatalogueRows(Tracer Tracer, bool OnTheSky, bool HasVelocities)
{
    public TableColumn[] Columns { get; } =
    [
        .. OnTheSky
            ? (TableColumn[])[new("RA", "deg", ColumnType.Float64), new("DEC", "deg", ColumnType.Float64), new("Z", ""), new("Z_TRUE", "")]
            : [new("X", "Mpc/h"), new("Y", "Mpc/h"), new("Z", "Mpc/h")],
        .. HasVelocities ? (TableColumn[])[new("VX", "km/s"), new("VY", "km/s"), new("VZ", "km/s")] : [],
    ];

    /// <summary>Passes on some whole rows at a time, always in the same order.</summary>
    public void Send(Realisation realisation, Action<ReadOnlySpan<double>> take) =>
        realisation.Get(Tracer.Objects).SendInOrder(new Sink(this, take), realisation.Team);

    private sealed unsafe class Sink(CatalogueRows format, Action<ReadOnlySpan<double>> take) : IObjectSink
    {
        void IObjectSink.Take<V>(in ObjectChunk chunk, Worker worker)
        {
            using var scratch = worker.Scratch();
            int width = format.Columns.Length;
            double* rows = scratch.Take<double>(width * chunk.Count), row = rows;
            for (int i = 0; i < chunk.Count; i++)
            {
                if (!chunk.IsSeen(i))
                    continue;
                double x = chunk.X[i], y = chunk.Y[i], z = chunk.Z[i];
                if (format.OnTheSky)
                    (row[0], row[1], row[2], row[3]) = (((180 * double.Atan2Pi(y, x)) + 360) % 360,
                        180 * double.Atan2Pi(z, Math.Sqrt((x * x) + (y * y))), chunk.Redshift[i], chunk.TrueRedshift[i]);
                else
                    (row[0], row[1], row[2]) = (x, y, z);
                row += width;
                if (format.HasVelocities)
                    (row[-3], row[-2], row[-1]) = (chunk.VelocityX[i], chunk.VelocityY[i], chunk.VelocityZ[i]);
            }

            take(new ReadOnlySpan<double>(rows, (int)(row - rows)));
        }
    }
}
