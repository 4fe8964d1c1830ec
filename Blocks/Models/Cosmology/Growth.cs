using MathNet.Numerics.Interpolation;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;

namespace CovFlow.Models;

/// <summary>Linear growth: f′ + f² + (½ − 3/2 w (1 − Ωm)) f = 3/2 Ωm and (ln D)′ = f, where a prime is d/d ln a.</summary>
internal sealed class Growth
{
    private const double FirstLogScale = -10;
    private const int Steps = 2001;

    private readonly CubicSpline logGrowth;

    public Growth(Cosmology cosmology)
    {
        Vector<double>[] path = RungeKutta.FourthOrder(CreateVector.Dense([0.0, 1.0]), FirstLogScale, 0, Steps, (logScale, state) =>
        {
            double a = Math.Exp(logScale), matter = cosmology.MatterShare(a), f = state[1];
            double friction = 0.5 - (1.5 * cosmology.EquationOfState(a) * (1 - matter));
            return CreateVector.Dense([f, (1.5 * matter) - (f * f) - (friction * f)]);
        });
        logGrowth = CubicSpline.InterpolateHermiteSorted(
            MathNet.Numerics.Generate.LinearSpaced(Steps, FirstLogScale, 0),
            [.. path.Select(state => state[0] - path[^1][0])],
            [.. path.Select(state => state[1])]);
    }

    /// <summary>D(z)/D(0).</summary>
    public double Factor(double redshift) => Math.Exp(logGrowth.Interpolate(-Math.Log(1 + redshift)));

    /// <summary>f = d ln D / d ln a.</summary>
    public double Rate(double redshift) => logGrowth.Differentiate(-Math.Log(1 + redshift));
}
