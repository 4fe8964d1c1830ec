namespace CovFlow.Mocks;

/// <summary>
/// Matter that starts on the nodes and is moved. Its stages leave the linear field, its modes and a <see cref="Motion"/>.
/// </summary>
internal abstract class LagrangianModel(LinearField linear) : MatterModel(linear.Input)
{
    public LinearField Linear => linear;

    /// <summary>Numbers that tell its way of moving the matter from any other, for caches.</summary>
    public abstract IEnumerable<double> Fingerprint { get; }

    /// <summary>The rms of the way from a node to where its matter is seen, along the line of sight, roughly, in Mpc/h.</summary>
    /// <param name="dispersion">That of a random velocity, in km/s.</param>
    public double RoughShift(double dispersion)
    {
        double coherent = (1 + linear.Growth.Rate(Input.Redshift)) * Input.Spectrum.RoughShift();
        return double.Hypot(coherent, dispersion / linear.Cosmology.ComovingHubbleRate(Input.Redshift));
    }

    /// <summary>The steps that move the matter of another box with the same cells, from its linear modes, as a fit needs.</summary>
    /// <param name="cellVariance">That of its linear field.</param>
    public abstract IStep[] MoversFor(Box box, double cellVariance, MotionRequest request);
}
