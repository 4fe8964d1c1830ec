using System.Threading.Channels;

namespace CovFlow.Stages;

/// <summary>All the workspaces of a run. A realisation takes a whole one on entry, so the graph cannot deadlock on memory.</summary>
internal sealed class WorkspacePool : IDisposable
{
    private readonly List<Workspace> all = [];
    private readonly Channel<Workspace> free = Channel.CreateUnbounded<Workspace>();

    /// <param name="threads">Shared out between the workspaces.</param>
    public WorkspacePool(WorkspacePlan plan, int count, int threads, CancellationToken cancellation)
    {
        try
        {
            for (int i = 0; i < count; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                all.Add(new Workspace(plan, new Team((threads + i) / count, cancellation: cancellation)));
                Return(all[^1]);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public ValueTask<Workspace> LeaseAsync(CancellationToken cancellation) => free.Reader.ReadAsync(cancellation);

    public void Return(Workspace workspace) => free.Writer.TryWrite(workspace);

    /// <summary>Frees every workspace, leased or not, so no step may still be running.</summary>
    public void Dispose() => all.ForEach(workspace =>
    {
        workspace.Dispose();
        workspace.Team.Dispose();
    });
}
