using System.Runtime.InteropServices;

namespace CovFlow.Numerics;

/// <summary>Zeroed, aligned memory outside the managed heap, on huge pages where Linux offers them.</summary>
internal sealed unsafe partial class NativeBuffer : SafeHandle
{
    private const long HugePage = 2 << 20;
    private const int AdviseHugePages = 14, AdviseNotNeeded = 4;

    public NativeBuffer(long bytes)
        : base(0, ownsHandle: true)
    {
        Bytes = bytes;
        bool huge = bytes >= HugePage;
        SetHandle((nint)NativeMemory.AlignedAlloc((nuint)Math.Max(bytes, 1), huge ? (nuint)HugePage : 64));
        if (huge && OperatingSystem.IsLinux())
            _ = Advise(handle, (nuint)bytes, AdviseHugePages);

        // Touching every page now makes a shortage of memory show at the start of a run, and keeps page faults out of it.
        NativeMemory.Clear((void*)handle, (nuint)bytes);
    }

    private NativeBuffer(nint address, long bytes)
        : base(0, ownsHandle: false)
    {
        Bytes = bytes;
        SetHandle(address);
    }

    public long Bytes { get; }

    public override bool IsInvalid => handle == 0;

    public T* As<T>()
        where T : unmanaged
    {
        ObjectDisposedException.ThrowIf(IsClosed, this);
        return (T*)handle;
    }

    /// <summary>A view of part of the memory, which must not outlive it.</summary>
    public NativeBuffer Slice(long offset, long bytes)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(offset + bytes, Bytes);
        return new NativeBuffer((nint)(As<byte>() + offset), bytes);
    }

    protected override bool ReleaseHandle()
    {
        // The allocator keeps freed blocks of up to 32 MiB resident, so a set-up's grids would add to the run's peak.
        if (Bytes >= HugePage && OperatingSystem.IsLinux())
            _ = Advise(handle, (nuint)(Bytes - (Bytes % Environment.SystemPageSize)), AdviseNotNeeded);
        NativeMemory.AlignedFree((void*)handle);
        return true;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);
}
