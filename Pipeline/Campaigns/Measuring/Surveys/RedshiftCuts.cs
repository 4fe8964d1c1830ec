namespace CovFlow.Campaigns;

/// <summary>The keys of <c>[light_cone]</c> that a measurement has too.</summary>
internal sealed record RedshiftCuts
{
    [Range(Min = 0, Max = 20)]
    public double? ZMin { get; init; }

    [Range(Above = 0, Max = 20)]
    public double? ZMax { get; init; }
}
