namespace CovFlow.Mocks;

/// <summary>How one tracer is sampled and seen.</summary>
/// <param name="Rates">The mean count on each node.</param>
/// <param name="Observation">The steps that then turn its objects into what is observed.</param>
internal sealed record Selection(Pending<INodeRates> Rates, IReadOnlyList<IStep> Observation);

/// <summary>The part of a box that is observed, how many of each tracer's objects are seen there, and from where.</summary>
internal abstract class Geometry(Box box)
{
    protected const double FewestObjects = 20;

    private const double MostObjectsInACell = 1e6;

    public Box Box => box;

    /// <summary>That of the part that is seen, in (Mpc/h)³.</summary>
    public virtual double Volume => box.Volume;

    /// <summary>Its names and revisions in a ledger, once the tracers have asked for their margins.</summary>
    public abstract IReadOnlyList<Feature> Features { get; }

    /// <summary>The maps that the objects are counted into, if they are seen on the sky.</summary>
    public virtual SkyMaps? Sky => null;

    /// <summary>The mean number of a sampled tracer's objects that are seen.</summary>
    public abstract double MeanObjects(Tracer tracer);

    /// <summary>How far outside the observed part an object may start, and still be moved into it.</summary>
    /// <param name="rmsShiftAt">The rms of one component of the objects' shifts at a redshift, in Mpc/h.</param>
    /// <exception cref="InputException">The box has no room for that margin.</exception>
    public virtual double MarginFor(Func<double, double> rmsShiftAt) => 0;

    /// <summary>A function of redshift as one of distance from the observer; null where all is seen at one epoch.</summary>
    public virtual RadialFunction? ByDistance(Func<double, double> function, double margin) => null;

    /// <param name="interpolationOrder">How objects are spread between nodes.</param>
    public abstract Selection Select(Tracer tracer, int interpolationOrder, double margin, Recipe recipe);

    /// <summary>For galaxies that start in their nodes' cells and move with the matter. Their number is set where they are seen.</summary>
    /// <param name="rmsShift">That of one component of their way there, in Mpc/h.</param>
    public virtual Selection SelectMoved(Tracer tracer, double rmsShift, Recipe recipe) =>
        Select(tracer, interpolationOrder: 1, margin: 0, recipe);

    /// <summary>The steps that turn a lattice's moved particles into what is observed.</summary>
    public virtual IReadOnlyList<IStep> ObserveParticles(Tracer tracer, double rmsShift, Recipe recipe) => [];

    /// <summary>Has the set-up complete <see cref="SetUp.Theory"/>, for the objects as they are observed.</summary>
    public abstract void AddTo(Recipe recipe);

    protected static void CheckObjects(string key, FormattableString cause, double objects, double inACell)
    {
        const string Unit = "Densities are in (h/Mpc)³.";
        if (objects < FewestObjects)
            throw Refusal.Of(key, $"{cause} gives {objects:G3} objects, too few to measure (at least {FewestObjects}). {Unit}");
        if (inACell > MostObjectsInACell)
            throw Refusal.Of(key, $"{cause} gives {inACell:G3} objects a cell (up to {MostObjectsInACell}). {Unit}");
    }
}
