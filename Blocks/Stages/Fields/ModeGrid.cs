namespace CovFlow.Stages;

/// <summary>Fourier modes for estimators: δ_k = <paramref name="Scale"/> × the stored value, so that P = V |δ_k|².</summary>
/// <param name="ShotNoise">V Σw²/(Σw)² for objects, and 0 for a field.</param>
/// <param name="TripleNoise">V² Σw³/(Σw)³, its counterpart for three points.</param>
internal sealed record ModeGrid(Grid<float> Grid, double Scale, double ShotNoise, double TripleNoise = 0)
{
    /// <summary>|mode|² added over (±x, y, ±z): four times the part that is even along each axis.</summary>
    public static double ReflectedPower(Grid<float> modes, int x, int y, int z) => ReflectedPower(modes, modes, x, y, z);

    /// <summary>The same for Re(mode × other*).</summary>
    public static unsafe double ReflectedPower(Grid<float> modes, Grid<float> others, int x, int y, int z)
    {
        int otherX = modes.X.IndexOf(-x), otherZ = modes.Z.IndexOf(-z);
        return Product(x, z) + Product(otherX, z) + Product(x, otherZ) + Product(otherX, otherZ);

        double Product(int rowX, int rowZ)
        {
            float* mode = modes.ModeRow(rowX, rowZ) + y, other = others.ModeRow(rowX, rowZ) + y;
            return ((double)*mode * *other) + ((double)mode[modes.Half] * other[modes.Half]);
        }
    }
}
