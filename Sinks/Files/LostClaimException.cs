namespace CovFlow.Sinks;

/// <summary>The folder is no longer this run's, so it must write nothing more there.</summary>
internal sealed class LostClaimException(string folder) : IOException(
    $"This run has lost its claim on {folder}: another run has written there or taken it over, or the folder was moved. "
    + "See `covflow status`, and run again if no other run is at work.");
