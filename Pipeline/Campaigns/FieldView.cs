namespace CovFlow.Campaigns;

/// <summary>The density contrast δ of one realisation. It is lent for the length of a call.</summary>
public readonly ref struct FieldView
{
    private readonly Realisation realisation;

    internal FieldView(Realisation realisation) => this.realisation = realisation;

    /// <summary>The number of the realisation.</summary>
    public long Index => realisation.Index;

    /// <summary>The cells along a side.</summary>
    public int Size => realisation.Box.Size;

    /// <summary>The side of the box in Mpc/h.</summary>
    public double Box => realisation.Box.Length;

    /// <summary>The cells (x, y, 0) to (x, y, Size − 1).</summary>
    public ReadOnlySpan<float> Row(int x, int y) => (uint)x < Size && (uint)y < Size
        ? realisation.Field.Reals(x, y)
        : throw new ArgumentOutOfRangeException((uint)x < Size ? nameof(y) : nameof(x), $"The row ({x}, {y}) is outside the grid.");
}
