namespace CovFlow.Stages;

/// <summary>Fourier modes for estimators: δ_k = <paramref name="Scale"/> × the stored value, so that P = V |δ_k|².</summary>
/// <param name="ShotNoise">V Σw²/(Σw)² for objects, and 0 for a field.</param>
/// <param name="TripleNoise">V² Σw³/(Σw)³, its counterpart for three points.</param>
internal sealed record ModeGrid(Grid<float> Grid, double Scale, double ShotNoise, double TripleNoise = 0)
{
    /// <summary>|mode|² added over (±x, y, ±z): four times the part that is even along each axis.</summary>
    public static unsafe double ReflectedPower(Grid<float> modes, int x, int y, int z)
    {
        int otherX = (modes.Size - x) % modes.Size, otherZ = (modes.Size - z) % modes.Size;
        return Square(modes.Row(x, z) + y) + Square(modes.Row(otherX, z) + y) + Square(modes.Row(x, otherZ) + y)
            + Square(modes.Row(otherX, otherZ) + y);

        double Square(float* mode) => ((double)*mode * *mode) + ((double)mode[modes.Half] * mode[modes.Half]);
    }
}
