using CovFlow.Stages;

namespace CovFlow.Sinks;

/// <summary>
/// A host's own destination for results. Unlike an observer, it is part of the graph: it misses nothing, and holds the run back.
/// </summary>
public interface IResultSink
{
    /// <summary>Takes each new realisation, in order and one at a time, after it is recorded. An exception ends the run.</summary>
    /// <remarks>
    /// A realisation is delivered once this returns. If it throws or is cancelled, or the process is killed first, the folder's next
    /// run with sinks starts by offering that realisation again. Sinks are known by their place in the list.
    /// </remarks>
    ValueTask WriteAsync(RealisationResult result, CancellationToken cancellation);
}
