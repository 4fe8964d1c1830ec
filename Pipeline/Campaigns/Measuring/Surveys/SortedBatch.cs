namespace CovFlow.Campaigns;

/// <summary>Gathers weighted objects, and passes them on in order of place, since in any order each would miss the mesh's cache.</summary>
internal sealed unsafe class SortedBatch(Bounds bounds, IObjectSink sink) : ILaneWork<float>
{
    private const int ChunkSize = 4096, Capacity = 128 * ChunkSize, Slabs = 128, Strips = 32;

    private readonly (float X, float Y, float Z, float Weight)[] objects = new (float, float, float, float)[Capacity];
    private readonly int[] places = new int[Capacity], order = new int[Capacity];
    private readonly double slabsALength = Slabs / (bounds.Span.X + 1), stripsALength = Strips / (bounds.Span.Z + 1);
    private int count;

    public void Add(Point place, double weight, Team team)
    {
        int slab = (int)((place.X - bounds.Low.X) * slabsALength), strip = (int)((place.Z - bounds.Low.Z) * stripsALength);
        places[count] = Math.Clamp((slab * Strips) + strip, 0, (Slabs * Strips) - 1);
        objects[count++] = ((float)place.X, (float)place.Y, (float)place.Z, (float)weight);
        if (count == Capacity)
            Flush(team);
    }

    /// <summary>A counting sort is stable, so the sums on the mesh have a fixed order.</summary>
    public void Flush(Team team)
    {
        int[] starts = new int[(Slabs * Strips) + 1];
        foreach (int place in places.AsSpan(0, count))
            starts[place + 1]++;
        for (int place = 1; place < starts.Length; place++)
            starts[place] += starts[place - 1];
        for (int i = 0; i < count; i++)
            order[starts[places[i]]++] = i;
        team.For(1, this);
        count = 0;
    }

    void ILaneWork<float>.Run<V>(int item, Worker worker)
    {
        using var scratch = worker.Scratch();
        float* x = scratch.TakeCleared<float>(4 * ChunkSize), y = x + ChunkSize, z = y + ChunkSize, weights = z + ChunkSize;
        for (int first = 0; first < count; first += ChunkSize)
        {
            int length = Math.Min(ChunkSize, count - first);
            for (int i = 0; i < length; i++)
                (x[i], y[i], z[i], weights[i]) = objects[order[first + i]];
            sink.Take<V>(new ObjectChunk { Count = length, X = x, Y = y, Z = z, Weight = weights }, worker);
        }
    }
}
