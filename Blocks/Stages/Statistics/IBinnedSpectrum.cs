namespace CovFlow.Stages.Statistics;

/// <summary>A statistic whose bins are shells of k, which the user may choose. It reads no mode beyond them.</summary>
internal interface IBinnedSpectrum : IStatistic
{
    Shells Shells { get; }
}
