using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace CovFlow.Campaigns;

/// <summary>The objects of a user's file, streamed from it each time and wrapped into the box. They may come in any order.</summary>
internal sealed unsafe class FileObjects : ObjectSource, IDisposable
{
    private const int ChunkSize = 8192, Quantities = 5, WeightColumn = 3, VelocityColumn = 4;

    /// <summary>A longer file is put in order of place, so many objects at a time, or each would miss the cache on the mesh.</summary>
    private const int BatchSize = 64 * ChunkSize;

    /// <summary>The order is by slab of x, then by strip of z. A mesh's rows run along y.</summary>
    private const int Slabs = 128, Strips = 32;

    private const double SpeedOfLight = 299_792.458;

    private readonly ObjectFile file;
    private readonly Sides box;
    private readonly bool readsVelocities;
    private readonly double[][] columns = [.. Enumerable.Range(0, Quantities).Select(_ => new double[ChunkSize])];
    private float[] batch = [];
    private int[] order = [];

    private FileObjects(ObjectFile file, Sides box, bool wantsVelocities) =>
        (this.file, this.box, readsVelocities) = (file, box, wantsVelocities && file.HasVelocities);

    public long Count { get; private set; }

    public bool HasVelocities => file.HasVelocities;

    public bool UsesHubble => file.UsesGivenHubble;

    public CatalogueHeader Header => file.Header;

    /// <summary>In km/s, if the velocities are read.</summary>
    public double RmsVelocity { get; private set; }

    public override int Parts => 1;

    public override double Reach => 1;

    public static FileObjects Open(Measurement request, Sides box, bool wantsVelocities, List<CampaignMessage> messages)
    {
        var options = new CatalogueOptions
        {
            Columns = request.Columns ?? [],
            Table = request.Table,
            Unit = request.Unit,
            Hubble = request.Cosmology?.H,
        };
        var objects = new FileObjects(ObjectFile.Open(request.File, options), box, wantsVelocities);
        try
        {
            objects.Scan(request.File, messages);
            return objects;
        }
        catch
        {
            objects.Dispose();
            throw;
        }
    }

    public override void Generate<V>(int part, IObjectSink sink, Worker worker)
    {
        using var scratch = worker.Scratch();
        float* x = scratch.Take<float>(Quantities * ChunkSize);
        var chunk = new ObjectChunk
        {
            X = x,
            Y = x + ChunkSize,
            Z = x + (2 * ChunkSize),
            Weight = file.Weighted ? x + (WeightColumn * ChunkSize) : null,
            VelocityZ = readsVelocities ? x + (VelocityColumn * ChunkSize) : null,
        };
        file.Rewind();
        for (int count; (count = ReadBatch()) > 0;)
        {
            if (Count > BatchSize)
                SortBatch(count);
            for (int first = 0; first < count; first += ChunkSize)
            {
                chunk.Count = Math.Min(ChunkSize, count - first);
                Gather(order.AsSpan(first, chunk.Count), x);
                sink.Take<V>(chunk, worker);
            }
        }
    }

    public void Dispose() => file.Dispose();

    private int Read() =>
        file.Read(columns[0], columns[1], columns[2], columns[WeightColumn], readsVelocities ? columns[VelocityColumn] : []);

    [MethodImpl(Jit.Kernel)]
    private int ReadBatch()
    {
        int total = 0;
        for (int count; total < order.Length && (count = Read()) > 0; total += count)
        {
            for (int i = 0; i < count; i++)
            {
                Span<float> row = batch.AsSpan((total + i) * Quantities, Quantities);
                for (int axis = 0; axis < 3; axis++)
                {
                    double value = columns[axis][i], side = box[axis];
                    float wrapped = (float)(value >= 0 && value < side ? value : value - (side * Math.Floor(value / side)));
                    row[axis] = wrapped >= 0 && wrapped < (float)side ? wrapped : 0;
                }

                row[WeightColumn] = (float)columns[WeightColumn][i];
                row[VelocityColumn] = (float)columns[VelocityColumn][i];
            }
        }

        return total;
    }

    /// <summary>A counting sort, which is stable, so the sums on the mesh have a fixed order.</summary>
    [MethodImpl(Jit.Kernel)]
    private void SortBatch(int count)
    {
        Span<int> starts = stackalloc int[(Slabs * Strips) + 1];
        starts.Clear();
        float inverseBox = (float)(1 / box.Longest);
        for (int i = 0; i < count; i++)
            starts[PlaceOf(i, inverseBox) + 1]++;
        for (int place = 1; place < starts.Length; place++)
            starts[place] += starts[place - 1];
        for (int i = 0; i < count; i++)
            order[starts[PlaceOf(i, inverseBox)]++] = i;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(int index, float inverseBox)
    {
        int slab = (int)(batch[index * Quantities] * inverseBox * Slabs);
        int strip = (int)(batch[(index * Quantities) + 2] * inverseBox * Strips);
        return ((slab & (Slabs - 1)) * Strips) + (strip & (Strips - 1));
    }

    [MethodImpl(Jit.Kernel)]
    private void Gather(ReadOnlySpan<int> objects, float* chunk)
    {
        for (int i = 0; i < objects.Length; i++)
        {
            ReadOnlySpan<float> row = batch.AsSpan(objects[i] * Quantities, Quantities);
            for (int quantity = 0; quantity < Quantities; quantity++)
                chunk[(quantity * ChunkSize) + i] = row[quantity];
        }
    }

    private void Scan(string path, List<CampaignMessage> messages)
    {
        var census = new BoxCensus(box);
        double weight = 0, squaredVelocity = 0;
        for (int count; (count = Read()) > 0;)
        {
            ReadOnlySpan<double> velocities = columns[VelocityColumn].AsSpan(0, count);
            int fastest = TensorPrimitives.IndexOfMaxMagnitude(velocities);
            if (Math.Abs(velocities[fastest]) >= SpeedOfLight)
                throw new InputException(
                    Invariant($"{file.Where(fastest)}: vz = {velocities[fastest]:G7} is faster than light. Velocities must be in km/s."));
            weight += TensorPrimitives.Sum<double>(columns[WeightColumn].AsSpan(0, count));
            squaredVelocity += TensorPrimitives.SumOfSquares(velocities);
            if (census.Add(columns, count) is not var (index, axis))
                continue;
            if (!file.MayBeInKiloparsecs)
            {
                throw new InputException(
                    Invariant($"{file.Where(index)}: {"xyz"[axis]} = {columns[axis][index]:G7} spreads the objects over ")
                    + Invariant($"{census.SpreadAlong(axis):G4}, but the box side is {box[axis]}. ")
                    + "Check it, and that positions are in Mpc/h.");
            }

            messages.Add(CampaignMessage.Warning(
                $"{path} gives no unit, and its positions overflow the box in Mpc/h. They are taken as kpc/h."));
            file.TakeAsKiloparsecs();
            file.Rewind();
            (census, weight, squaredVelocity) = (new BoxCensus(box), 0, 0);
        }

        Count = census.Count;
        if (!(weight > 0))
            throw new InputException(Count == 0 ? $"{path} holds no objects." : $"{path}: the weights must add up to a positive number.");
        RmsVelocity = Math.Sqrt(squaredVelocity / Count);
        order = [.. Enumerable.Range(0, Count > BatchSize ? BatchSize : ChunkSize)];
        batch = new float[order.Length * Quantities];
        messages.AddRange([.. file.Messages, .. census.Warnings(path), .. Remarks(path, weight / Count)]);
    }

    private IEnumerable<CampaignMessage> Remarks(string path, double meanWeight)
    {
        if (file.Weighted)
            yield return CampaignMessage.Note(
                $"{path}: the objects are weighted, with a mean weight of {meanWeight:G4}, from {file.WeightName}.");
        if (file.MayBeInKiloparsecs)
            yield return CampaignMessage.Note($"{path} gives no unit. Its positions fit the box in Mpc/h, and are not taken as kpc/h.");
        double[] units = [1, 1e-3, Header.Hubble ?? 1];
        if (Header.Box is { } stated && units.All(unit => Math.Abs((stated * unit / box.Longest) - 1) > 1e-3))
            yield return CampaignMessage.Warning($"{path}: the header gives a box of {stated}, but it is measured in one of {box} Mpc/h.");
    }
}
