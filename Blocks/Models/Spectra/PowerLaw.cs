namespace CovFlow.Models;

/// <summary>P = A kⁿ, and 0 above the cut-off.</summary>
internal sealed class PowerLaw(double amplitude, double index, double cutOff = double.PositiveInfinity) : PowerSpectrum
{
    /// <summary>The margin keeps the modes that lie on the cut-off, whichever way their k was rounded.</summary>
    public override double At(double k) => k <= cutOff * (1 + 1e-12) ? amplitude * Math.Pow(k, index) : 0;
}
