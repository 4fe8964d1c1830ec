using CovFlow.Stages;

namespace CovFlow.Sinks;

/// <summary>
/// A host's own destination for results. Unlike an observer, it is part of the graph: it misses nothing, and holds the run back.
/// </summary>
public interface IResultSink
{
    /// <summary>Takes each new realisation, in order and one at a time, after it is recorded. An exception ends the run.</summary>
    ValueTask WriteAsync(RealisationResult result, CancellationToken cancellation);
}
