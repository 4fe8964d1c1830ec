namespace CovFlow.Mocks;

/// <summary>Matter that starts on the nodes and is moved. Its stages leave the linear field, its modes and a <see cref="Motion"/>.</summary>
internal abstract class LagrangianModel(LinearField linear) : MatterModel(linear.Input)
{
    public LinearField Linear => linear;

    /// <summary>Numbers that tell its way of moving the matter from any other, for caches.</summary>
    public abstract IEnumerable<double> Fingerprint { get; }

    /// <summary>The step that moves the matter of another box with the same cells, as a fit needs.</summary>
    /// <param name="cellVariance">That of its linear field.</param>
    public abstract IStep MoverFor(Box box, double cellVariance, MotionRequest request);
}
