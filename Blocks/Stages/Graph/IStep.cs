namespace CovFlow.Stages;

/// <summary>
/// One thing that is done to every realisation. Several realisations may be in a step at once, so it keeps no state of theirs.
/// </summary>
internal interface IStep
{
    /// <summary>What earlier steps must have left for this one. Their memory is kept until the last step that names them.</summary>
    IReadOnlyList<Product> Inputs => [];

    /// <summary>Declares the memory that the step writes to.</summary>
    void Reserve(WorkspacePlan plan)
    {
    }

    void Run(Realisation realisation);
}
