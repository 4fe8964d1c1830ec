namespace CovFlow.Stages;

/// <summary>Makes the moved matter a tracer: one particle for each node.</summary>
internal sealed class PlaceParticles(Tracer tracer) : IStep
{
    public IReadOnlyList<Product> Inputs => [Motion.Product];

    public void Reserve(WorkspacePlan plan) => plan.Make(tracer.Objects, Motion.Product);

    public void Run(Realisation realisation)
    {
        Box box = realisation.Box;
        realisation.Set(tracer.Objects, new LatticeObjects(box, realisation.Get(Motion.Product)));
        realisation.SetCount(tracer, (long)box.Cells);
    }
}
