using System.IO.MemoryMappedFiles;

namespace CovFlow.Inputs;

/// <summary>Gathers the elements of a Fortran-ordered array in C order.</summary>
/// <remarks>Neighbours in C order lie far apart in the file, so it is mapped: a read for each would be a system call for each.</remarks>
internal sealed class FortranOrderView : IDisposable
{
    private readonly NpyLayout header;
    private readonly MemoryMappedViewAccessor view;
    private readonly long[] byteStrides;

    public FortranOrderView(FileStream stream, NpyLayout header)
    {
        this.header = header;
        byteStrides = new long[header.Shape.Length];
        for (int axis = 0; axis < byteStrides.Length; axis++)
            byteStrides[axis] = axis == 0 ? header.ItemSize : byteStrides[axis - 1] * header.Shape[axis - 1];

        using var map = MemoryMappedFile.CreateFromFile(
            stream, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        view = map.CreateViewAccessor(0, 0, MemoryMappedFileAccess.Read);
    }

    public unsafe void Gather(long firstElement, Span<byte> bytes)
    {
        (int itemSize, long rowLength) = (header.ItemSize, header.Shape[^1]);
        byte* file = null;
        view.SafeMemoryMappedViewHandle.AcquirePointer(ref file);
        try
        {
            for (long element = firstElement; !bytes.IsEmpty;)
            {
                byte* source = file + view.PointerOffset + OffsetOf(element);
                int run = (int)Math.Min(bytes.Length / itemSize, rowLength - element % rowLength);
                for (int i = 0; i < run; i++, source += byteStrides[^1])
                    new ReadOnlySpan<byte>(source, itemSize).CopyTo(bytes[(i * itemSize)..]);
                bytes = bytes[(run * itemSize)..];
                element += run;
            }
        }
        finally
        {
            view.SafeMemoryMappedViewHandle.ReleasePointer();
        }
    }

    public void Dispose() => view.Dispose();

    private long OffsetOf(long element)
    {
        long offset = header.DataOffset;
        for (int axis = byteStrides.Length - 1; axis >= 0; axis--)
        {
            (element, long index) = Math.DivRem(element, header.Shape[axis]);
            offset += index * byteStrides[axis];
        }
        return offset;
    }
}
