namespace CovFlow.Stages;

/// <summary>√(P/V), the rms of each mode, over one octant in float32. Rows are padded with zeros to whole vectors.</summary>
internal sealed unsafe class ModeAmplitudes : IDisposable
{
    private readonly NativeBuffer buffer;
    private readonly GridAxis alongX, alongY, alongZ;

    public ModeAmplitudes(Octant power, double volume, Team team)
        : this(power, team, value => Math.Sqrt(value / volume))
    {
    }

    private ModeAmplitudes(Octant source, Team team, Func<double, double> amplitudeOf)
    {
        (alongX, alongY, alongZ) = (source.X, source.Y, source.Z);
        buffer = new NativeBuffer(BytesFor(source.Shape));
        source.ForRows(team, (x, z, row) =>
        {
            float* amplitudes = Row(x, z);
            for (int y = 0; y < row.Length; y++)
                amplitudes[y] = (float)amplitudeOf(row[y]);
        });
    }

    /// <summary>Any factors, of either sign, for a <see cref="ModeFilter"/>.</summary>
    public static ModeAmplitudes OfFactors(Octant factors, Team team) => new(factors, team, factor => factor);

    public static long BytesFor(GridShape shape) =>
        ((shape.X / 2) + 1L) * ((shape.Z / 2) + 1) * Padding.ToVectors((shape.Y / 2) + 1) * sizeof(float);

    /// <summary>The row of |kx| and |kz|.</summary>
    public float* Row(int x, int z) => buffer.As<float>() + ((((long)x * alongZ.Extent) + z) * Padding.ToVectors(alongY.Extent));

    /// <summary>The covariance at one node of the two fields that these and other amplitudes make from the same random numbers.</summary>
    public double CovarianceWith(ModeAmplitudes other, Team team) => team.Sum(alongX.Extent, (x, _) =>
    {
        double sum = 0;
        for (int z = 0; z < alongZ.Extent; z++)
        {
            float* a = Row(x, z), b = other.Row(x, z);
            for (int y = 0; y < alongY.Extent; y++)
                sum += alongX.Copies(x) * alongY.Copies(y) * alongZ.Copies(z) * (double)a[y] * b[y];
        }

        return sum;
    });

    public void Dispose() => buffer.Dispose();
}
