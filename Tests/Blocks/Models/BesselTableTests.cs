using MathNet.Numerics;

namespace CovFlow.Tests.Models;

public sealed class BesselTableTests
{
    [Theory]
    [InlineData(0.3)]
    [InlineData(-1.5)]
    [InlineData(3.14159265)]
    [InlineData(700)]
    public void Bessel_functions_match_a_librarys(double x)
    {
        float[] values = BesselTable.Evaluate(x, 750);
        foreach (int l in ((int[])[0, 1, 5, 690, 750]).Where(l => l < values.Length))
            Assert.Equal(
                (x < 0 && l % 2 == 1 ? -1 : 1) * SpecialFunctions.SphericalBesselJ(l, Math.Abs(x)), values[l], 1e-7 / Math.Max(1, x));
    }
}
