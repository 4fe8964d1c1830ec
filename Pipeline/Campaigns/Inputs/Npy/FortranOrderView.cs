using System.IO.MemoryMappedFiles;

namespace CovFlow.Campaigns.Inputs;

/// <summary>Gathers the elements of a Fortran-ordered array in C order.</summary>
/// <remarks>Neighbours in C order lie far apart in the file, so it is mapped: a read for each would be a system call for each.</remarks>
internal sealed class FortranOrderView : IDisposable
{
    private readonly NpyHeader _header;
    private readonly MemoryMappedViewAccessor _view;
    private readonly long[] _byteStrides;

    public FortranOrderView(FileStream stream, NpyHeader header)
    {
        _header = header;
        _byteStrides = new long[header.Shape.Length];
        for (int axis = 0; axis < _byteStrides.Length; axis++)
            _byteStrides[axis] = axis == 0 ? header.ItemSize : _byteStrides[axis - 1] * header.Shape[axis - 1];

        using var map = MemoryMappedFile.CreateFromFile(
            stream, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        _view = map.CreateViewAccessor(0, 0, MemoryMappedFileAccess.Read);
    }

    public unsafe void Gather(long firstElement, Span<byte> bytes)
    {
        (int itemSize, long rowLength) = (_header.ItemSize, _header.Shape[^1]);
        byte* file = null;
        _view.SafeMemoryMappedViewHandle.AcquirePointer(ref file);
        try
        {
            for (long element = firstElement; !bytes.IsEmpty;)
            {
                byte* source = file + _view.PointerOffset + OffsetOf(element);
                int run = (int)Math.Min(bytes.Length / itemSize, rowLength - element % rowLength);
                for (int i = 0; i < run; i++, source += _byteStrides[^1])
                    new ReadOnlySpan<byte>(source, itemSize).CopyTo(bytes[(i * itemSize)..]);
                bytes = bytes[(run * itemSize)..];
                element += run;
            }
        }
        finally
        {
            _view.SafeMemoryMappedViewHandle.ReleasePointer();
        }
    }

    public void Dispose() => _view.Dispose();

    private long OffsetOf(long element)
    {
        long offset = _header.DataOffset;
        for (int axis = _byteStrides.Length - 1; axis >= 0; axis--)
        {
            (element, long index) = Math.DivRem(element, _header.Shape[axis]);
            offset += index * _byteStrides[axis];
        }
        return offset;
    }
}
