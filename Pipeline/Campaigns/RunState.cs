namespace CovFlow.Campaigns;

/// <summary>The state of a results folder.</summary>
public enum RunState
{
    /// <summary>It holds predictions only.</summary>
    Planned,

    Running,

    /// <summary>It was stopped or killed early, and can be resumed.</summary>
    Stopped,

    Finished,

    /// <summary>A fault ended the run. What was recorded is safe.</summary>
    Failed,

    /// <summary>It holds a measurement of a user's own data.</summary>
    Measured,
}
