namespace CovFlow.Campaigns;

/// <summary>A one-point distribution from a delegate, which is sampled once, here. Its mean is removed.</summary>
public sealed class CustomDistribution
{
    private CustomDistribution(QuantileTable table) =>
        Table = table.IsValid
            ? table
            : throw new InputException("A custom distribution's quantiles must be finite, must never fall, and must not all be the same.");

    internal QuantileTable Table { get; }

    /// <summary>From the value below which each probability in (0, 1) lies.</summary>
    public static CustomDistribution FromQuantile(Func<double, double> quantile) =>
        FromTransform(deviate => quantile(StandardNormal.Below(deviate)));

    /// <summary>From a rising function of a unit normal deviate. It is the most precise form in the upper tail.</summary>
    public static CustomDistribution FromTransform(Func<double, double> transform) => new(QuantileTable.Of(transform));

    /// <summary>From a probability density, of any normalisation, that is negligible outside the range.</summary>
    public static CustomDistribution FromDensity(Func<double, double> density, double low, double high)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(low, high);
        return new(CumulativeTable.OfDensity(Checked, low, high).ToQuantiles());

        double Checked(double x) => density(x) is >= 0 and < double.PositiveInfinity and var value
            ? value
            : throw new InputException(
                FormattableString.Invariant($"The custom density is {density(x)} at {x}. It must be finite and not negative."));
    }
}
