using CovFlow.Sinks;

namespace CovFlow.Tests;

internal sealed class ActionSink(Action<RealisationResult> action) : IResultSink
{
    public ValueTask WriteAsync(RealisationResult result, CancellationToken cancellation)
    {
        action(result);
        return ValueTask.CompletedTask;
    }
}
