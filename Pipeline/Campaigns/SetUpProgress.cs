namespace CovFlow.Campaigns;

/// <summary>How far a long task of the set-up has come.</summary>
/// <param name="Task">What is being done, in words.</param>
/// <param name="Share">The part of it that is done, from 0 to 1.</param>
public sealed record SetUpProgress(string Task, double Share);
