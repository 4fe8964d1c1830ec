namespace CovFlow.Stages;

/// <summary>One thing that is done to every realisation. Several realisations may be in a step at once, so it keeps no state of theirs.</summary>
internal interface IStep
{
    /// <summary>Declares the memory that the step will ask a realisation's workspace for.</summary>
    void Reserve(WorkspacePlan plan)
    {
    }

    void Run(Realisation realisation);
}
