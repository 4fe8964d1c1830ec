using CovFlow.Numerics;
using CovFlow.Stages;

namespace CovFlow.Sinks;

/// <summary>Keeps positions as float32 (objects, 3).</summary>
internal sealed class NpyCatalogues(string folder, long count) : KeptFiles(folder, "npy", count)
{
    protected override void Write(Realisation realisation, string path)
    {
        using var file = new NpyStream<float>(path, 3);
        realisation.Objects.SendInOrder(new Rows(file), realisation.Team);
        file.Complete();
    }

    private sealed unsafe class Rows(NpyStream<float> file) : IObjectSink
    {
        void IObjectSink.Take<V>(in ObjectChunk chunk, Worker worker)
        {
            using var scratch = worker.Scratch();
            float* rows = scratch.Take<float>(3 * chunk.Count);
            for (int i = 0; i < chunk.Count; i++)
                (rows[3 * i], rows[(3 * i) + 1], rows[(3 * i) + 2]) = (chunk.X[i], chunk.Y[i], chunk.Z[i]);
            file.Append(new ReadOnlySpan<float>(rows, 3 * chunk.Count));
        }
    }
}
