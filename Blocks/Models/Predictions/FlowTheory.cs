namespace CovFlow.Models;

/// <param name="RedshiftPower">That of the <see cref="StreamingModel"/>, made when first asked for.</param>
/// <param name="Kaiser">Writes rows of (√P + μ² √P_θθ)² for the input spectra.</param>
/// <param name="RandomVariance">That of the random part of v_z/(aH), over objects.</param>
/// <param name="GreatestK">
/// Up to this the model is good to 1% of the monopole, as it is at separations beyond <paramref name="LeastR"/>.
/// </param>
internal sealed record FlowTheory(
    Func<Octant> RedshiftPower, OctantRowAction Kaiser, double RandomVariance, double GreatestK, double LeastR);
