namespace CovFlow.Tests.Models;

public sealed class LeastSquaresTests
{
    [Fact]
    public void Least_squares_finds_a_minimum_on_a_bound_and_the_error_of_a_mean()
    {
        var solver = new LeastSquares(steps: [1e-6, 1e-6], least: [-10, 0]);
        static double[] Residuals(double[] p) => [(p[0] - 1) / 0.5, (p[0] - 3) / 0.5, Math.Exp(p[1]) - 0.5];
        double[] best = solver.Minimise(Residuals, [0, 2], mostSteps: 30, leastGain: 1e-12);
        Assert.Equal(2, best[0], 1e-5);
        Assert.Equal(0, best[1]);
        Assert.Equal(0.5 / Math.Sqrt(2), solver.ErrorOf(0), 1e-5);
    }
}
