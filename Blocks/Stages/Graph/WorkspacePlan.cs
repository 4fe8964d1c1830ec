namespace CovFlow.Stages;

/// <summary>The memory that a sequence of steps needs. Leases share it whenever no step needs both.</summary>
internal sealed class WorkspacePlan
{
    private const long Alignment = 4096;

    private readonly OrderedDictionary<Lease, (int First, int Last)> lives = [];
    private readonly Dictionary<Product, List<Lease>> homes = [];
    private readonly List<(Lease Source, Lease Destination)> overwrites = [];
    private readonly Dictionary<Lease, long> offsets = [];
    private int step;

    private WorkspacePlan()
    {
    }

    /// <summary>Where each lease lies in a workspace.</summary>
    public IReadOnlyDictionary<Lease, long> Offsets => offsets;

    /// <summary>The size of a workspace.</summary>
    public long Bytes { get; private set; }

    /// <summary>What the steps keep for the whole run, for all realisations together.</summary>
    public long SharedBytes { get; set; }

    /// <summary>What they need besides, while their predictions are made.</summary>
    public long SetUpBytes { get; set; }

    /// <summary>The most that a solver holds, before any of those exist.</summary>
    public long SolverBytes { get; set; }

    public long SetUpPeakBytes => Math.Max(SolverBytes, SetUpBytes + SharedBytes);

    /// <param name="lasting">What is still to be read once the last step has run.</param>
    public static WorkspacePlan For(IEnumerable<IStep> steps, params IEnumerable<Product> lasting)
    {
        var plan = new WorkspacePlan();
        foreach (IStep next in steps)
        {
            plan.Use(next.Inputs);
            next.Reserve(plan);
            plan.step++;
        }

        plan.Use(lasting);
        plan.Place();
        return plan;
    }

    /// <summary>Declares that the present step reads or writes these.</summary>
    public void Use(params IEnumerable<Product> products)
    {
        foreach (Product product in products)
        {
            if (product is Lease lease)
                lives[lease] = (lives.TryGetValue(lease, out var life) ? life.First : step, step);
            else
                Use(homes.GetValueOrDefault(product) ?? throw new InvalidOperationException($"No step has made {product}."));
        }
    }

    /// <summary>Declares that a product depends on these, which then last as long as it is read.</summary>
    public void Make(Product product, params IEnumerable<Product> parts)
    {
        homes.TryAdd(product, []);
        homes[product].AddRange([.. parts.SelectMany(part => part is Lease lease ? [lease] : homes[part])]);
        Use(product);
    }

    /// <summary>Lets the present step work in place, should nothing later read its source.</summary>
    public void AllowInPlace(Lease source, Lease destination) => overwrites.Add((source, destination));

    /// <summary>Largest first, each at the lowest offset that is free throughout its life.</summary>
    private void Place()
    {
        List<Block> placed = [];
        foreach (Block block in Blocks().OrderByDescending(block => block.Bytes))
        {
            long offset = 0;
            foreach (Block other in placed.Where(other => other.First <= block.Last && block.First <= other.Last).OrderBy(OffsetOf))
            {
                if (offset + block.Bytes > OffsetOf(other))
                    offset = Math.Max(offset, OffsetOf(other) + other.Bytes);
            }

            foreach (Lease lease in block.Leases)
                offsets[lease] = offset;
            placed.Add(block);
            Bytes = Math.Max(Bytes, offset + block.Bytes);
        }

        long OffsetOf(Block block) => offsets[block.Leases[0]];
    }

    private List<Block> Blocks()
    {
        List<Block> blocks = [.. lives.Select(life => new Block([life.Key], life.Value.First, life.Value.Last))];
        foreach (var (source, destination) in overwrites.Where(pair => lives[pair.Source].Last == lives[pair.Destination].First))
        {
            Block before = blocks.Single(block => block.Leases.Contains(source));
            Block after = blocks.Single(block => block.Leases.Contains(destination));
            blocks.Remove(after);
            blocks[blocks.IndexOf(before)] = new Block([.. before.Leases, .. after.Leases], before.First, after.Last);
        }

        return blocks;
    }

    /// <summary>Leases that follow one another in the same memory, from one step to another.</summary>
    private sealed record Block(Lease[] Leases, int First, int Last)
    {
        public long Bytes => (Leases.Max(lease => lease.Bytes) + Alignment - 1) / Alignment * Alignment;
    }
}
