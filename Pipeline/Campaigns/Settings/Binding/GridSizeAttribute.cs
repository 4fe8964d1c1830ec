namespace CovFlow.Campaigns;

/// <summary>A side that the real FFT can transform: even, with no prime factor above 5.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class GridSizeAttribute : NumberRuleAttribute
{
    public override string? FaultOf(double value) => GridSizes.FaultOf(value);
}
