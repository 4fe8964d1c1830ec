using MathNet.Numerics.LinearAlgebra;

namespace CovFlow.Models;

/// <summary>Levenberg and Marquardt's method for residuals that are dear to work out, with parameters that may have lower bounds.</summary>
/// <param name="steps">For each parameter, a change that is small, yet well above the residuals' noise.</param>
internal sealed class LeastSquares(double[] steps, double[] least)
{
    private const int MostRetries = 5;
    private const double FirstDamping = 1e-3, DampingFactor = 6;

    private double damping = FirstDamping;
    private Matrix<double>? jacobian;

    /// <summary>The error of a parameter, from the last Jacobian, for residuals in units of their errors.</summary>
    public double ErrorOf(int parameter) => Math.Sqrt(jacobian!.TransposeThisAndMultiply(jacobian).PseudoInverse()[parameter, parameter]);

    /// <summary>Takes steps until one gains too little.</summary>
    /// <param name="leastGain">In the sum of squares.</param>
    public double[] Minimise(Func<double[], double[]> residuals, double[] start, int mostSteps, double leastGain)
    {
        var point = CreateVector.Dense(start);
        Vector<double> present = At(point);
        damping = Math.Min(damping, FirstDamping);
        for (int step = 0; step < mostSteps; step++)
        {
            jacobian = CreateMatrix.DenseOfColumnVectors(steps.Select((size, i) => (At(Moved(point, i, size)) - present) / size));
            double gain = 0;
            for (int retry = 0; retry < MostRetries && !(gain > 0); retry++)
            {
                Vector<double> next = StepFrom(point, present), there = At(next);
                gain = (present * present) - (there * there);
                damping = gain > 0 ? damping / DampingFactor : damping * DampingFactor * DampingFactor;
                if (gain > 0)
                    (point, present) = (next, there);
            }

            if (!(gain > leastGain))
                break;
        }

        return [.. point];

        Vector<double> At(Vector<double> parameters) => CreateVector.Dense(residuals([.. parameters]));
    }

    private static Vector<double> Moved(Vector<double> point, int parameter, double by) =>
        point.MapIndexed((i, value) => i == parameter ? value + by : value);

    private Vector<double> StepFrom(Vector<double> point, Vector<double> residuals)
    {
        // A parameter that is on its bound, and would go through it, is held.
        Vector<double> gradient = jacobian!.TransposeThisAndMultiply(residuals);
        Matrix<double> free = jacobian.MapIndexed((_, i, value) => point[i] <= least[i] && gradient[i] > 0 ? 0 : value, Zeros.Include);
        Matrix<double> curvature = free.TransposeThisAndMultiply(free);
        curvature.SetDiagonal(curvature.Diagonal().Map(value => value > 0 ? value * (1 + damping) : 1, Zeros.Include));
        Vector<double> next = point - curvature.Solve(free.TransposeThisAndMultiply(residuals));
        return next.PointwiseMaximum(CreateVector.Dense(least));
    }
}
