namespace CovFlow.Models;

/// <summary>The quantile transform to a tabulated distribution with zero mean. ν is given the same variance as δ.</summary>
/// <param name="series">That of the table, or of any scaled copy of it.</param>
internal sealed class TabulatedMap(QuantileTable table, MehlerSeries series, double variance) : LocalMap
{
    public QuantileTable Table => table;

    public override double GaussianVariance => variance;

    public override Moments Moments => table.Moments;

    public override double At(double deviate) => table.At(deviate);

    public override double Hermite(int order) =>
        series[order] * Math.Sqrt(table.Moments.Variance / MathNet.Numerics.SpecialFunctions.Factorial(order));

    public override void ToFieldCorrelation(Span<double> correlations)
    {
        double inverse = 1 / variance;
        foreach (ref double value in correlations)
            value = table.Moments.Variance * series.Map(value * inverse);
    }

    public override void ToGaussianCorrelation(Span<double> correlations)
    {
        double inverse = 1 / variance;
        foreach (ref double value in correlations)
            value = variance * series.Invert(value * inverse);
    }
}
