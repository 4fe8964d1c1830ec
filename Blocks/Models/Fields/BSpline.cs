using MathNet.Numerics;

namespace CovFlow.Models;

/// <summary>
/// The kernels of interpolation and assignment, one cell wide for each order: 1 top-hat or NGP, 2 trilinear or CIC, 3 TSC, 4 PCS.
/// </summary>
internal static class BSpline
{
    /// <summary>The Fourier transform along one axis, sinc(πu)^order, at u cycles a cell.</summary>
    public static double Window(int order, double cycles) => cycles == 0 ? 1 : Math.Pow(double.SinPi(cycles) / (Math.PI * cycles), order);

    /// <summary>The window at wavenumbers 0 … count − 1 of a grid of the given size.</summary>
    public static double[] Windows(int order, int size, int count) =>
        [.. Enumerable.Range(0, count).Select(m => Window(order, (double)m / size))];

    /// <summary>The same along each axis, by default up to its Nyquist frequency.</summary>
    public static double[][] WindowsOf(int order, GridShape shape, int? count = null) =>
        shape.ByAxis(axis => Windows(order, axis.Size, count ?? axis.Extent));

    /// <summary>The kernel at a distance of x cells from its centre.</summary>
    public static double Kernel(int order, double x)
    {
        double reach = (order / 2.0) - Math.Abs(x), sum = 0;
        for (int j = 0; j < reach; j++)
            sum += (j % 2 == 0 ? 1 : -1) * SpecialFunctions.Binomial(order, j) * Math.Pow(reach - j, order - 1);
        return sum / SpecialFunctions.Factorial(order - 1);
    }

    /// <summary>Σₙ (±1)ⁿ Window(u + n), exactly: by Poisson's formula it is a short cosine series of the kernel's own values.</summary>
    public static double SumOfAliases(int order, double cycles, bool alternating) =>
        Enumerable.Range(-order, 2 * order).Select(j => j + (alternating ? 0.5 : 0))
            .Sum(x => Kernel(order, x) * double.CosPi(2 * x * cycles));
}
