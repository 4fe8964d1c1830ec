namespace CovFlow.Mocks;

/// <summary>A way to make one set of objects from the matter.</summary>
internal abstract class TracerModel(Tracer tracer)
{
    public Tracer Tracer => tracer;

    /// <summary>The mean number of objects in a realisation.</summary>
    public abstract double MeanObjects { get; }

    /// <summary>Where it is seen; null for the mock's own geometry.</summary>
    public virtual Geometry? OwnGeometry => null;

    /// <summary>Its name and revision in a ledger.</summary>
    public abstract Feature Feature { get; }

    /// <summary>Adds the stages that leave its objects, and what it knows to <see cref="SetUp.Theory"/>.</summary>
    public abstract void AddTo(Recipe recipe);
}
