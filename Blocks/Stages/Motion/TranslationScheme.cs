namespace CovFlow.Stages;

/// <summary>
/// ITAM: ψ is a local transform of a Gaussian field with the phases of −δ, and has a given
/// spectrum and distribution (Tosone et al. 2020, §4.3).
/// </summary>
/// <remarks>They are known at one epoch only, so ψ is taken to grow as δ does.</remarks>
/// <param name="transfer">The Gaussian field's amplitude over the linear field's.</param>
internal sealed class TranslationScheme(ModeAmplitudes transfer, TabulatedMap map) : DivergenceScheme
{
    private readonly QuantileTransform transform = new(map);

    public override IEnumerable<double> Fingerprint => [6, .. map.Table.Values];

    public override void Prepare(SchemeGrids grids)
    {
        Transform(grids, new ModeFilter(grids.Box, -1) { Table = transfer });
        transform.Apply(grids.Work, grids.Team);
        GridFft<float>.Forward(grids.Work, grids.Kept, grids.Team);
    }

    public override void Write(SchemeGrids grids, double growth, double weight, Grid<float> result, bool accumulate) =>
        new ModeFilter(grids.Box, weight * growth / grids.Box.Cells).Apply(grids.Kept, result, grids.Team, accumulate);
}
