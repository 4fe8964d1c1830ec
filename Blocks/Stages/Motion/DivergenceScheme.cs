namespace CovFlow.Stages;

/// <summary>The grids that a scheme works in.</summary>
/// <param name="Linear">The linear δ, which is left as it is.</param>
/// <param name="Modes">Its modes δ_k, in units such that their inverse transform is δ.</param>
/// <param name="Kept">For what <see cref="DivergenceScheme.Prepare"/> finds.</param>
internal sealed record SchemeGrids(Box Box, Grid<float> Linear, Grid<float> Modes, Grid<float> Kept, Grid<float> Work, Team Team)
{
    /// <summary>For a realisation whose field is the linear δ. Its modes are made here.</summary>
    public static SchemeGrids Of(Realisation realisation, Grid<float> modes, Grid<float> kept, Grid<float> work)
    {
        GridFft<float>.Forward(realisation.Field, modes, realisation.Team);
        new ModeFilter(realisation.Box, 1 / realisation.Box.Cells).Apply(modes, modes, realisation.Team);
        return new(realisation.Box, realisation.Field, modes, kept, work, realisation.Team);
    }
}

/// <summary>A way from the linear density to ψ, the divergence of the displacement (Tosone et al. 2020, §4).</summary>
internal abstract class DivergenceScheme
{
    /// <summary>Numbers that tell it from the other schemes, for caches.</summary>
    public abstract IEnumerable<double> Fingerprint { get; }

    /// <summary>Does the part that does not depend on the growth.</summary>
    public virtual void Prepare(SchemeGrids grids)
    {
    }

    /// <summary>Writes or adds the modes of weight · ψ, for a linear field that has grown by a further factor.</summary>
    public abstract void Write(SchemeGrids grids, double growth, double weight, Grid<float> result, bool accumulate);

    protected static void Transform(SchemeGrids grids, ModeFilter filter)
    {
        filter.Apply(grids.Modes, grids.Work, grids.Team);
        GridFft<float>.Inverse(grids.Work, grids.Team);
    }
}
