namespace CovFlow.Campaigns;

/// <summary>Bounds on a number. <see cref="Min"/> and <see cref="Max"/> are allowed values; the other two are not.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class RangeAttribute : NumberRuleAttribute
{
    public double Min { get; set; } = double.NegativeInfinity;

    public double Above { get; set; } = double.NegativeInfinity;

    public double Max { get; set; } = double.PositiveInfinity;

    public double Below { get; set; } = double.PositiveInfinity;

    public override string? FaultOf(double value) =>
        value < Min || value <= Above ? $"is too small ({Describe()})."
        : value > Max || value >= Below ? $"is too large ({Describe()})."
        : null;

    private string Describe()
    {
        if (double.IsFinite(Min) && double.IsFinite(Max))
            return FormattableString.Invariant($"{Min} to {Max}");
        (string Words, double Bound)[] ends = [("at least", Min), ("above", Above), ("at most", Max), ("below", Below)];
        return string.Join(" and ", ends
            .Where(end => double.IsFinite(end.Bound))
            .Select(end => FormattableString.Invariant($"{end.Words} {end.Bound}")));
    }
}
