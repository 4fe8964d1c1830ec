namespace CovFlow.Models;

/// <summary>The even grid of k that <see cref="AngularTheory"/> integrates on, and what a box's modes amount to at each node.</summary>
/// <param name="reach">The greatest |k|/k_f.</param>
internal sealed class WavenumberNodes(Box box, int reach)
{
    /// <summary>A cone that fills the box makes the square of a bin's response turn once in a fundamental.</summary>
    private const int NodesAFundamental = 12;

    /// <summary>In h/Mpc.</summary>
    public double Step => box.Fundamental / NodesAFundamental;

    public double At(int node) => node * box.Fundamental / NodesAFundamental;

    /// <summary>4π P/V of the box's modes, gathered onto the nodes.</summary>
    /// <param name="power">From <see cref="PowerByRadius"/>.</param>
    public double[] WeightsOf(double[] power)
    {
        double[] weights = new double[(reach + 1) * NodesAFundamental];
        for (int i = 1; i < power.Length; i++)
        {
            double radius = PowerByRadius.RadiusOf(i, box);
            if (radius >= 1)
                LagrangeInterpolation.Spread(radius * NodesAFundamental, 4 * Math.PI / box.Volume * power[i], points: 4, weights);
        }

        return weights;
    }

    /// <summary>2/π k² dk.</summary>
    public double[] ContinuumWeights() =>
        [.. Enumerable.Range(0, reach * NodesAFundamental).Select(node => 2 / Math.PI * node * node * Step * Step * Step)];

    /// <summary>By node: a correlation coefficient that is known in each of the <see cref="RadialBins"/>.</summary>
    public Func<int, double> CoherenceOf(double[] byShell) => node => Math.Min(1, byShell[Math.Min(ShellOf(node), byShell.Length - 1)]);

    /// <summary>By node: the amplitude of one spectrum over that of another, in shells a fundamental wide.</summary>
    /// <param name="power">From <see cref="PowerByRadius"/>, as is the reference.</param>
    public Func<int, double> AmplitudeOf(double[] power, double[] reference)
    {
        double[] own = InShells(power), unit = InShells(reference);
        return node =>
        {
            int shell = ShellOf(node);
            return unit[shell] > 0 ? Math.Sqrt(Math.Max(0, own[shell] / unit[shell])) : 0;
        };
    }

    private int ShellOf(int node) => Math.Clamp((node + (NodesAFundamental / 2)) / NodesAFundamental, 1, reach);

    private double[] InShells(double[] power)
    {
        double[] sums = new double[reach + 2];
        for (int i = 1; i < power.Length; i++)
            sums[(int)(PowerByRadius.RadiusOf(i, box) + 0.5)] += power[i];
        return sums;
    }
}
