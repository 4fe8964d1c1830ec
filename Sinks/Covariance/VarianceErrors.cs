using System.Runtime.CompilerServices;
using CovFlow.Numerics;

namespace CovFlow.Sinks;

/// <summary>The running jackknife error of each bin's variance, from central moments updated as in Pébay (2008).</summary>
internal sealed class VarianceErrors(int bins)
{
    private readonly double[] second = new double[bins], third = new double[bins], fourth = new double[bins];
    private long count;

    /// <summary>The jackknife variance of a covariance is this times Σ(w − w̄)², where w is a product of two deviations.</summary>
    public static double JackknifeScale(double n) => n < 3 ? double.NaN : n / ((n - 1) * (n - 2) * (n - 2));

    /// <param name="deviation">The new sample less the mean of the earlier ones.</param>
    [MethodImpl(Jit.Kernel)]
    public void Add(ReadOnlySpan<double> deviation)
    {
        double n = ++count;
        for (int i = 0; i < bins; i++)
        {
            double step = deviation[i] / n, gain = deviation[i] * step * (n - 1);
            fourth[i] += (step * step * ((gain * ((n * n) - (3 * n) + 3)) + (6 * second[i]))) - (4 * step * third[i]);
            third[i] += step * ((gain * (n - 2)) - (3 * second[i]));
            second[i] += gain;
        }
    }

    public double Of(int bin) => Math.Sqrt(JackknifeScale(count) * Math.Max(0, fourth[bin] - (second[bin] * second[bin] / count)));
}
