using MathNet.Numerics.Interpolation;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;

namespace CovFlow.Models;

/// <summary>E, the growth of the second-order displacement, against the linear growth D. With matter alone it is −3/7 D².</summary>
/// <remarks>E″ + (½ − 3/2 w (1 − Ωm)) E′ = 3/2 Ωm (E − D²), where a prime is d/d ln a. D is 1 at the given redshift.</remarks>
internal sealed class SecondOrderGrowth
{
    private const double EFolds = 8;
    private const int Steps = 801;

    private readonly CubicSpline spline;

    public SecondOrderGrowth(Cosmology cosmology, double redshift)
    {
        double end = -Math.Log(1 + redshift);
        Vector<double> start = CreateVector.Dense([1, 1, -3.0 / 7, -6.0 / 7]);
        Vector<double>[] path = RungeKutta.FourthOrder(start, end - EFolds, end, Steps, (logScale, state) =>
        {
            var (d, dRate, e, eRate) = (state[0], state[1], state[2], state[3]);
            double a = Math.Exp(logScale), matter = cosmology.MatterShare(a);
            double friction = 0.5 - (1.5 * cosmology.EquationOfState(a) * (1 - matter));
            return CreateVector.Dense(
                [dRate, (1.5 * matter * d) - (friction * dRate), eRate, (1.5 * matter * (e - (d * d))) - (friction * eRate)]);
        });
        double last = path[^1][0];
        spline = CubicSpline.InterpolateHermiteSorted(
            [.. path.Select(state => state[0] / last)],
            [.. path.Select(state => state[2] / (last * last))],
            [.. path.Select(state => state[3] / state[1] / last)]);
    }

    public double At(double linearGrowth) => spline.Interpolate(linearGrowth);

    /// <summary>dE/dD.</summary>
    public double Slope(double linearGrowth) => spline.Differentiate(linearGrowth);
}
