namespace CovFlow.Stages.Statistics;

/// <summary>A step that records a vector of bins for each realisation.</summary>
internal interface IStatistic : IStep
{
    string Name { get; }

    int Bins { get; }

    /// <summary>Its name and revision in a ledger, and those of any other feature that it rests on.</summary>
    IEnumerable<Feature> Features => [new(Name), .. Inputs.OfType<ModesOf>().Select(ObjectModes.FeatureOf)];

    /// <summary>Names the bins and predicts them. Without a theory, as for a user's own data, the predictions are NaN.</summary>
    /// <remarks>A campaign calls it before the first realisation, so a statistic may keep what it needs of the theory.</remarks>
    StatisticLayout Describe(Theory? theory, Team team);
}
