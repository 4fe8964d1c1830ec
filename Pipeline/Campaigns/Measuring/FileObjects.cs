namespace CovFlow.Campaigns;

/// <summary>The objects of a user's file, streamed from it each time and wrapped into the box. They may come in any order.</summary>
internal sealed unsafe class FileObjects : ObjectSource, IDisposable
{
    private const int ChunkSize = 8192;

    /// <summary>Objects may stray past a face, as after a shift to redshift space, but a much wider spread means a wrong box.</summary>
    private const double WidestSpread = 1.2;

    private const double SpeedOfLight = 299_792.458;

    private readonly ObjectFile file;
    private readonly double box;
    private readonly bool readsVelocities;
    private readonly double[][] columns = [.. Enumerable.Range(0, 5).Select(_ => new double[ChunkSize])];

    private FileObjects(ObjectFile file, double box, bool wantsVelocities) =>
        (this.file, this.box, readsVelocities) = (file, box, wantsVelocities && file.HasVelocities);

    public long Count { get; private set; }

    public bool HasVelocities => file.HasVelocities;

    /// <summary>In km/s, if the velocities are read.</summary>
    public double RmsVelocity { get; private set; }

    public override int Parts => 1;

    public override double Reach => 1;

    public static FileObjects Open(string path, double box, bool wantsVelocities, List<CampaignMessage> messages)
    {
        var objects = new FileObjects(ObjectFile.Open(path), box, wantsVelocities);
        try
        {
            objects.Scan(path, messages);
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
        float* x = scratch.Take<float>(5 * ChunkSize);
        file.Rewind();
        for (int count; (count = Read()) > 0;)
        {
            for (int i = 0; i < count; i++)
            {
                for (int axis = 0; axis < 3; axis++)
                {
                    float wrapped = (float)(columns[axis][i] - (box * Math.Floor(columns[axis][i] / box)));
                    x[(axis * ChunkSize) + i] = wrapped >= 0 && wrapped < (float)box ? wrapped : 0;
                }

                x[(3 * ChunkSize) + i] = (float)columns[3][i];
                x[(4 * ChunkSize) + i] = (float)columns[4][i];
            }

            sink.Take<V>(
                new ObjectChunk
                {
                    Count = count,
                    X = x,
                    Y = x + ChunkSize,
                    Z = x + (2 * ChunkSize),
                    Weight = file.Weighted ? x + (3 * ChunkSize) : null,
                    VelocityZ = readsVelocities ? x + (4 * ChunkSize) : null,
                },
                worker);
        }
    }

    public void Dispose() => file.Dispose();

    private int Read() => file.Read(columns[0], columns[1], columns[2], columns[3], readsVelocities ? columns[4] : []);

    /// <summary>Counts the objects, and checks that they fill the box and no more.</summary>
    private void Scan(string path, List<CampaignMessage> messages)
    {
        double[] lowest = [double.MaxValue, double.MaxValue, double.MaxValue],
            highest = [double.MinValue, double.MinValue, double.MinValue];
        double weight = 0, squaredVelocity = 0;
        for (int count; (count = Read()) > 0; Count += count)
        {
            for (int i = 0; i < count; i++)
            {
                weight += columns[3][i];
                squaredVelocity += columns[4][i] * columns[4][i];
                if (Math.Abs(columns[4][i]) >= SpeedOfLight)
                    throw new InputException(FormattableString.Invariant(
                        $"{file.Where(i)}: vz = {columns[4][i]:G7} is faster than light. Velocities must be in km/s."));
                for (int axis = 0; axis < 3; axis++)
                {
                    double value = columns[axis][i];
                    (lowest[axis], highest[axis]) = (Math.Min(lowest[axis], value), Math.Max(highest[axis], value));
                    if (highest[axis] - lowest[axis] > WidestSpread * box)
                    {
                        throw new InputException(FormattableString.Invariant(
                            $"{file.Where(i)}: {"xyz"[axis]} = {value:G7} spreads the objects over {highest[axis] - lowest[axis]:G4}, but the box side is {box}. Check it, and that positions are in Mpc/h."));
                    }
                }
            }
        }

        if (!(weight > 0))
            throw new InputException(Count == 0 ? $"{path} holds no objects." : $"{path}: the weights must add up to a positive number.");
        RmsVelocity = Math.Sqrt(squaredVelocity / Count);
        messages.AddRange(file.Notes.Select(note => CampaignMessage.Warning($"{note}")));
        if (file.Weighted)
            messages.Add(CampaignMessage.Note($"{path}: the objects are weighted, with a mean weight of {weight / Count:G4}."));
        if (lowest.Min() < 0 || highest.Max() > box)
            messages.Add(CampaignMessage.Warning(
                $"{path}: positions run from {lowest.Min():G6} to {highest.Max():G6}, and are wrapped into the box."));
        double narrowest = highest.Zip(lowest, (high, low) => high - low).Min();
        if (narrowest < box * (0.98 - (20.0 / Count)))
            messages.Add(CampaignMessage.Warning(
                $"{path}: along one axis the objects span only {narrowest:G4} of the box side, {box}. The estimators assume a filled, periodic box."));
    }
}
