using CovFlow.Stages;

namespace CovFlow.Sinks;

/// <summary>Keeps δ as float32 (N, N, N).</summary>
internal sealed class NpyFields(string folder, long count) : KeptFiles(folder, "npy", count)
{
    protected override void Write(Realisation realisation, string path)
    {
        var field = realisation.Field;
        using var file = new NpyStream<float>(path, field.Size, field.Size);
        for (int x = 0; x < field.Size; x++)
        {
            for (int y = 0; y < field.Size; y++)
                file.Append(field.Reals(x, y));
        }

        file.Complete();
    }
}
