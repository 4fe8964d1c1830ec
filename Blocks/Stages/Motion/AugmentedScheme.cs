namespace CovFlow.Stages;

/// <summary>ALPT: second order on large scales, and spherical collapse on small ones (Kitaura &amp; Heß 2013).</summary>
internal sealed class AugmentedScheme(double smoothing) : DivergenceScheme
{
    private readonly PerturbativeScheme large = new(secondOrder: true, smoothing);
    private readonly CollapseScheme small = new(multiscale: false);

    public override IEnumerable<double> Fingerprint => [5, smoothing];

    public override void Prepare(SchemeGrids grids) => large.Prepare(grids);

    public override void Write(SchemeGrids grids, double growth, double weight, Grid<float> result, bool accumulate)
    {
        small.Write(grids, growth, weight, result, accumulate);
        var lessLargeScales = new ModeFilter(grids.Box, -weight / grids.Box.Cells) { Smoothing = smoothing };
        lessLargeScales.Apply(grids.Work, result, grids.Team, accumulate: true);
        large.Write(grids, growth, weight, result, accumulate: true);
    }
}
