using System.Runtime.CompilerServices;

namespace CovFlow.Models;

/// <summary>A spectrum by |k|²/k_f². It is exact at whole numbers, which are all that a cube has.</summary>
internal sealed class SquareTable(PowerSpectrum spectrum, double fundamental, double largestSquare, Team team)
{
    /// <summary>From here on, neighbours differ by under 0.05% in k, and a straight line between them is good to 1e-6.</summary>
    private const int FirstInterpolated = 1024;

    private readonly double[] values = spectrum.BySquaredIndex(fundamental, (int)largestSquare + 2, team);

    /// <summary>By each whole square.</summary>
    public ReadOnlySpan<double> Whole => values;

    [MethodImpl(Jit.Inline)]
    public double At(double square)
    {
        int whole = (int)square;
        double rest = square - whole;
        if (rest == 0)
            return values[whole];
        if (whole < FirstInterpolated)
            return spectrum.At(fundamental * Math.Sqrt(square));
        return double.Lerp(values[whole], values[whole + 1], rest);
    }
}
