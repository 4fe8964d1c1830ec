namespace CovFlow.Stages.Statistics;

/// <summary>A named array that is written beside a statistic's results.</summary>
/// <remarks>Only what is not zero is held, since a predicted covariance of thousands of bins is nearly all zeros.</remarks>
internal sealed class NamedArray
{
    private readonly (long Place, double Value)[] entries;

    /// <param name="values">All of them, in C order.</param>
    public NamedArray(string name, double[] values, long[] shape)
        : this(name, values.Length, [.. values.Select((value, place) => ((long)place, value)).Where(entry => entry.value != 0)], shape)
    {
    }

    /// <param name="length">The number of values, zeros included.</param>
    /// <param name="entries">By rising place in C order. The array is taken over.</param>
    public NamedArray(string name, long length, (long Place, double Value)[] entries, long[] shape) =>
        (Name, Length, this.entries, Shape) = (name, length, entries, shape);

    public string Name { get; }

    public long Length { get; }

    public long[] Shape { get; }

    /// <summary>The values that may differ from zero, by rising place in C order.</summary>
    public ReadOnlySpan<(long Place, double Value)> Entries => entries;

    /// <summary>A whole copy in C order, zeros included. For a large array, use <see cref="CopyTo"/>.</summary>
    public double[] Values
    {
        get
        {
            double[] values = new double[Length];
            CopyTo(0, values);
            return values;
        }
    }

    public static NamedArray Square(string name, double[] values)
    {
        long side = (long)Math.Round(Math.Sqrt(values.Length));
        return new(name, values, [side, side]);
    }

    public static NamedArray Diagonal(string name, double[] diagonal)
    {
        long side = diagonal.Length;
        return new(name, side * side, [.. diagonal.Select((value, i) => (i * (side + 1), value))], [side, side]);
    }

    /// <summary>The diagonal of a square array named covariance_x, as the column variance_x.</summary>
    public Column Variances()
    {
        double[] diagonal = new double[Shape[0]];
        for (int i = 0; i < diagonal.Length; i++)
            CopyTo(i * (Shape[0] + 1), diagonal.AsSpan(i, 1));
        return new(Name.Replace("covariance", "variance", StringComparison.Ordinal), diagonal);
    }

    /// <summary>Fills the span with the values from a place on, zeros included.</summary>
    public void CopyTo(long firstPlace, Span<double> values)
    {
        values.Clear();
        int found = Entries.BinarySearch(new PlaceFinder(firstPlace));
        foreach (var (place, value) in Entries[(found < 0 ? ~found : found)..])
        {
            if (place - firstPlace >= values.Length)
                break;
            values[(int)(place - firstPlace)] = value;
        }
    }

    private readonly struct PlaceFinder(long place) : IComparable<(long Place, double Value)>
    {
        public int CompareTo((long Place, double Value) other) => place.CompareTo(other.Place);
    }
}
