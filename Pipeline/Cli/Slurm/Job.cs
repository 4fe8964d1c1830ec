namespace CovFlow.Cli;

/// <summary>A job in the queue. Its number means something only on its own cluster, which sbatch names after --clusters.</summary>
internal sealed record Job(string Number, string? Cluster = null)
{
    public override string ToString() => Cluster is null ? Number : $"{Number} on {Wording.Printable(Cluster)}";
}
