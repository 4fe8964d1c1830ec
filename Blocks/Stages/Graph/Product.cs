namespace CovFlow.Stages;

/// <summary>The name of something that a step leaves in a realisation for later steps. Equal names mean the same thing.</summary>
internal abstract record Product;

internal abstract record Product<T> : Product
    where T : class;

/// <summary>A tracer's objects, in real space.</summary>
internal sealed record ObjectsOf(Tracer Tracer) : Product<ObjectSource>;

/// <summary>How a Lagrangian model has moved the matter.</summary>
internal sealed record MotionOfMatter : Product<Motion>;

internal enum Space
{
    Real,

    /// <summary>Seen from far along z.</summary>
    Redshift,
}

/// <summary>The Fourier modes of a tracer's objects or, with no tracer, of the field.</summary>
internal sealed record ModesOf(Tracer? Tracer, Space Space, Box Mesh) : Product<ModeGrid>
{
    public static ModesOf Field(Box box) => new(null, Space.Real, box);
}
