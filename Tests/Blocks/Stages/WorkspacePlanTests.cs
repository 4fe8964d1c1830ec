using CsCheck;

namespace CovFlow.Tests.Stages;

public class WorkspacePlanTests
{
    [Fact]
    public void Leases_that_are_live_together_never_overlap()
    {
        Gen.Select(Gen.Int[1, 50_000], Gen.Int[0, 7], Gen.Int[0, 7]).Array[1, 12].ForAll(wanted =>
        {
            var leases = wanted.Select((each, index) => (
                Lease: new BufferLease($"{index}", each.Item1),
                First: Math.Min(each.Item2, each.Item3),
                Last: Math.Max(each.Item2, each.Item3)));
            var plan = WorkspacePlan.For(Enumerable.Range(0, 8).Select(step =>
                new Step([.. leases.Where(each => each.First == step || each.Last == step).Select(each => each.Lease)])));
            for (int step = 0; step < 8; step++)
            {
                long end = 0;
                var live = leases.Where(each => each.First <= step && step <= each.Last).Select(each => each.Lease);
                foreach (BufferLease lease in live.OrderBy(lease => plan.Offsets[lease]))
                {
                    Assert.InRange(plan.Offsets[lease], end, plan.Bytes - lease.Bytes);
                    end = plan.Offsets[lease] + lease.Bytes;
                }
            }
        }, cases: 200);
    }

    [Fact]
    public void The_field_is_transformed_in_place_only_when_nothing_later_reads_it()
    {
        var box = new Box(32, 100);
        var field = GridLease.Field(box);
        IStep[] steps = [new FieldModes(new Shells(box)), new FieldPower(new Shells(box))];
        Assert.Equal(1, WorkspacePlan.For(steps).Bytes / field.Bytes);
        Assert.Equal(2, WorkspacePlan.For([.. steps, new Step([field])]).Bytes / field.Bytes);
    }

    private sealed record Step(IReadOnlyList<Product> Inputs) : IStep
    {
        public void Run(Realisation realisation) => throw new NotSupportedException();
    }
}
