namespace CovFlow.Stages.Statistics;

/// <summary>The auto- and cross-spectra of some maps, as plain sums over pixels.</summary>
internal sealed class MapSpectra(Healpix grid, int maps, int lmax)
{
    private readonly HarmonicAnalysis analysis = new(grid, lmax);

    public void Reserve(WorkspacePlan plan)
    {
        plan.Reserve(Workspace.Scratch(0), analysis.ScratchBytes);
        for (int map = 0; map < maps; map++)
            plan.Reserve(Workspace.Scratch(1 + map), Harmonics.BytesFor(lmax));
    }

    /// <summary>C_ℓ from 0, for each of <see cref="AngularTheory.Pairs"/>.</summary>
    public double[][] Measure(Func<int, PixelReader> readerOf, Workspace workspace)
    {
        Harmonics[] harmonics =
            [.. Enumerable.Range(0, maps).Select(map => new Harmonics(lmax, workspace.Buffer(Workspace.Scratch(1 + map))))];
        foreach (var (map, result) in harmonics.Index())
            analysis.Run(readerOf(map), workspace.Buffer(Workspace.Scratch(0)), result, workspace.Team);
        return [.. AngularTheory.Pairs(maps).Select(pair => harmonics[pair.A].CrossSpectrum(harmonics[pair.B]))];
    }
}
