using CovFlow.Numerics;
using CovFlow.Stages;

namespace CovFlow.Sinks;

/// <summary>A catalogue as a stream of rows, without the objects that a survey misses.</summary>
/// <param name="OnTheSky">Right ascension, declination and redshifts, rather than x, y and z.</param>
/// <param name="Density">If given, each row on the sky ends with n̄ and the FKP weight.</param>
internal sealed record CatalogueRows(Tracer Tracer, bool OnTheSky, bool HasVelocities, SurveyDensity? Density = null) : ITableRows
{
    public TableColumn[] Columns { get; } =
    [
        .. OnTheSky
            ? (TableColumn[])[.. SurveyColumns.Place, new("Z_TRUE", "")]
            : [new("X", "Mpc/h"), new("Y", "Mpc/h"), new("Z", "Mpc/h")],
        .. HasVelocities ? (TableColumn[])[new("VX", "km/s"), new("VY", "km/s"), new("VZ", "km/s")] : [],
        .. Density is null ? [] : SurveyColumns.Weights(),
    ];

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
                {
                    (row[0], row[1]) = SurveyColumns.AnglesOf(x, y, z);
                    (row[2], row[3]) = (chunk.Redshift[i], chunk.TrueRedshift[i]);
                }
                else
                {
                    (row[0], row[1], row[2]) = (x, y, z);
                }
                double* velocity = row + (format.OnTheSky ? 4 : 3);
                if (format.HasVelocities)
                    (velocity[0], velocity[1], velocity[2]) = (chunk.VelocityX[i], chunk.VelocityY[i], chunk.VelocityZ[i]);
                row += width;
                if (format.Density is { Survey: var survey } density)
                    (row[-2], row[-1]) = SurveyColumns.WeightsAt(density, x, y, z, survey.Distances.At(survey.Clamp(chunk.Redshift[i])));
            }

            take(new ReadOnlySpan<double>(rows, (int)(row - rows)));
        }
    }
}
