namespace CovFlow.Numerics;

/// <summary>One thread of a team, with a stack of scratch buffers that it keeps from item to item.</summary>
internal sealed unsafe class Worker(int index, LaneWidth width) : IDisposable
{
    private readonly List<NativeBuffer> buffers = [];
    private int depth;

    public int Index => index;

    public void Run<T>(ILaneWork<T> work, int item)
        where T : unmanaged
    {
        if (width == LaneWidth.Bits512)
            work.Run<Lanes512<T>>(item, this);
        else if (width == LaneWidth.Bits256)
            work.Run<Lanes256<T>>(item, this);
        else
            work.Run<Lanes128<T>>(item, this);
    }

    /// <summary>Opens a scope for scratch memory. What is taken in it is given back when it is disposed.</summary>
    public ScratchScope Scratch() => new(this);

    public void Dispose() => buffers.ForEach(buffer => buffer.Dispose());

    public readonly ref struct ScratchScope(Worker worker)
    {
        private readonly int start = worker.depth;

        /// <summary>Aligned room for <paramref name="count"/> values and a vector more. Its contents are arbitrary.</summary>
        public T* Take<T>(long count)
            where T : unmanaged
        {
            long bytes = (count + Padding.MaxLanes) * sizeof(T);
            int slot = worker.depth++;
            if (slot == worker.buffers.Count)
            {
                worker.buffers.Add(new NativeBuffer(bytes));
            }
            else if (worker.buffers[slot].Bytes < bytes)
            {
                worker.buffers[slot].Dispose();
                worker.buffers[slot] = new NativeBuffer(bytes);
            }

            return worker.buffers[slot].As<T>();
        }

        public T* TakeCleared<T>(int count)
            where T : unmanaged
        {
            T* memory = Take<T>(count);
            new Span<T>(memory, count + Padding.MaxLanes).Clear();
            return memory;
        }

        public void Dispose() => worker.depth = start;
    }
}
