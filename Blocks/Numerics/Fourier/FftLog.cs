using System.Numerics;

namespace CovFlow.Numerics;

/// <summary>The transform g(r) = ∫ dk/k f(k) j₀(kr) between logarithmic grids, by FFTLog (Hamilton 2000).</summary>
/// <remarks>f/k^Bias is expanded in powers k^iη, whose transforms are known. The grids are reciprocal: r_j = 1/k_(n−1−j).</remarks>
internal sealed unsafe class FftLog
{
    /// <summary>Halfway between the powers at which a k³P and its transform would grow towards an end.</summary>
    private const double Bias = 1.5;

    private readonly LineFft<double> fft;
    private readonly Complex[] kernel;
    private readonly double step;

    /// <param name="step">The spacing in ln k.</param>
    public FftLog(int count, double step)
    {
        this.step = step;
        fft = new LineFft<double>(count);
        kernel = [.. Enumerable.Range(0, count).Select(m =>
        {
            // ∫ x^(s−1) j₀(x) dx = 2^(s−2) √π Γ(s/2)/Γ((3 − s)/2); the last term allows for where the grids start.
            double frequency = 2 * Math.PI * (2 * m > count ? m - count : m) / (count * step);
            var s = new Complex(Bias, frequency);
            Complex log = ((s - 2) * Math.Log(2)) + LogGamma(s / 2) - LogGamma((3 - s) / 2)
                + new Complex(0, frequency * (count - 1) * step);
            return 2 * m == count ? 0 : Math.Sqrt(Math.PI) * Complex.Exp(log) / count;
        })];
    }

    public double[] Transform(IReadOnlyList<double> f)
    {
        int n = fft.Length;
        Complex[] coefficients = Fourier([.. f.Select((value, j) => (Complex)(value * Math.Exp(-Bias * step * j)))]);
        return
        [
            .. Fourier([.. coefficients.Zip(kernel, Complex.Multiply)])
                .Select((value, j) => value.Real * Math.Exp(Bias * step * (n - 1 - j))),
        ];
    }

    /// <summary>Stirling's series, after a recurrence to where it is good to 1e-13.</summary>
    private static Complex LogGamma(Complex z)
    {
        if (z.Real < 15)
            return LogGamma(z + 1) - Complex.Log(z);
        Complex inverse = 1 / z, square = inverse * inverse;
        return ((z - 0.5) * Complex.Log(z)) - z + (Math.Log(2 * Math.PI) / 2)
            + (inverse * ((1.0 / 12) - (square * ((1.0 / 360) - (square * ((1.0 / 1260) - (square / 1680)))))));
    }

    private Complex[] Fourier(Complex[] line)
    {
        // One line in the first of two lanes.
        double[] lanes = new double[4 * line.Length], work = new double[fft.WorkLength];
        for (int j = 0; j < line.Length; j++)
            (lanes[4 * j], lanes[(4 * j) + 2]) = (line[j].Real, line[j].Imaginary);
        Prefetcher idle = default;
        fixed (double* data = lanes, scratch = work)
            fft.Transform<Lanes128<double>>(Strip<double>.Packed(data, 2), Strip<double>.Packed(data, 2), scratch, ref idle);
        return [.. line.Select((_, j) => new Complex(lanes[4 * j], lanes[(4 * j) + 2]))];
    }
}
