namespace CovFlow.Sinks;

/// <summary>Which slot of the file holds each realisation, kept as arithmetic runs so that a whole shard is one entry.</summary>
internal sealed class RecordIndex
{
    // Any two indices make a run. Short ones are kept singly, lest a shuffled file give a look-up thousands of strides to try.
    private const int ShortestRun = 8;

    // Runs of one stride and phase cannot overlap, so in this order one binary search finds an index.
    private static readonly Comparer<Run> ByPhaseThenStart =
        Comparer<Run>.Create((a, b) => (a.First % a.Stride, a.First).CompareTo((b.First % b.Stride, b.First)));

    private readonly Dictionary<long, List<Run>> runsByStride = [];
    private readonly Dictionary<long, long> singleSlots = [];
    private Run growing = new(0, 0, Stride: 1, Count: 0);

    public long Count { get; private set; }

    /// <summary>How many runs and single records are held in memory.</summary>
    public int Entries => runsByStride.Values.Sum(runs => runs.Count) + singleSlots.Count + 1;

    public bool Contains(long index)
    {
        if (growing.Contains(index) || singleSlots.ContainsKey(index))
            return true;
        foreach (var (stride, runs) in runsByStride)
        {
            int position = runs.BinarySearch(new Run(index, 0, stride, 1), ByPhaseThenStart);
            if (position >= 0 || (~position > 0 && runs[~position - 1].Contains(index)))
                return true;
        }
        return false;
    }

    /// <summary>Notes where a realisation is. If it is there twice, the first record stands.</summary>
    public void Add(long index, long slot)
    {
        if (Contains(index))
            return;
        Count++;

        long step = index - growing.Last;
        if (growing.Count > 0 && slot == growing.FirstSlot + growing.Count && step > 0 && (growing.Count == 1 || step == growing.Stride))
        {
            growing = growing with { Stride = step, Count = growing.Count + 1 };
            return;
        }
        Store(growing);
        growing = new Run(index, slot, Stride: 1, Count: 1);
    }

    /// <summary>The records held at the time of the call, by ascending index.</summary>
    public IEnumerable<(long Index, long Slot)> InOrder() =>
        Merge([growing, .. runsByStride.Values.SelectMany(runs => runs), .. singleSlots.Select(one => new Run(one.Key, one.Value, 1, 1))]);

    private static IEnumerable<(long Index, long Slot)> Merge(Run[] runs)
    {
        var queue = new PriorityQueue<Run, long>(runs.Where(run => run.Count > 0).Select(run => (run, run.First)));
        while (queue.TryDequeue(out var run, out _))
        {
            yield return (run.First, run.FirstSlot);
            if (run.Count > 1)
                queue.Enqueue(run.Rest, run.Rest.First);
        }
    }

    private void Store(Run run)
    {
        if (run.Count < ShortestRun)
        {
            for (; run.Count > 0; run = run.Rest)
                singleSlots.Add(run.First, run.FirstSlot);
            return;
        }
        if (!runsByStride.TryGetValue(run.Stride, out var runs))
            runsByStride[run.Stride] = runs = [];
        runs.Insert(~runs.BinarySearch(run, ByPhaseThenStart), run);
    }

    /// <summary>The indices First, First + Stride, … in consecutive slots.</summary>
    private readonly record struct Run(long First, long FirstSlot, long Stride, long Count)
    {
        public long Last => First + (Count - 1) * Stride;

        public Run Rest => new(First + Stride, FirstSlot + 1, Stride, Count - 1);

        public bool Contains(long index) => index >= First && index <= Last && (index - First) % Stride == 0;
    }
}
