namespace CovFlow.Numerics;

/// <summary>One periodic axis of a grid, with an even number of nodes.</summary>
internal readonly record struct GridAxis(int Size)
{
    /// <summary>The index of the Nyquist frequency.</summary>
    public int Half => Size / 2;

    /// <summary>N/2 + 1: the indices that hold all of an even function.</summary>
    public int Extent => Half + 1;

    /// <summary>The signed wavenumber that an index stands for; Nyquist counts as positive.</summary>
    public int Wavenumber(int index) => 2 * index > Size ? index - Size : index;

    /// <summary>The index of a signed wavenumber.</summary>
    public int IndexOf(int wavenumber) => (wavenumber + Size) % Size;

    /// <summary>The index, up to N/2, at which an even function has the same value.</summary>
    public int Fold(int index)
    {
        int wrapped = Math.Abs(index) % Size;
        return Math.Min(wrapped, Size - wrapped);
    }

    /// <summary>How many indices of the whole axis a folded one stands for.</summary>
    public int Copies(int folded) => folded == 0 || folded == Half ? 1 : 2;
}
