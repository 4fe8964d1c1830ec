using System.Numerics.Tensors;

namespace CovFlow.Stages;

/// <summary>The grids that a scheme works in.</summary>
/// <param name="Linear">The linear δ, which is left as it is.</param>
/// <param name="Modes">Its modes δ_k, in units such that their inverse transform is δ.</param>
/// <param name="Kept">For what <see cref="DivergenceScheme.Prepare"/> finds.</param>
internal sealed record SchemeGrids(Box Box, Grid<float> Linear, Grid<float> Modes, Grid<float> Kept, Grid<float> Work, Team Team);

/// <summary>A way from the linear density to ψ, the divergence of the displacement (Tosone et al. 2020, §4).</summary>
internal abstract class DivergenceScheme
{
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

/// <summary>ψ = −δ, and at second order − 3/7 Σ (φᵢᵢ φⱼⱼ − φᵢⱼ²) over pairs of axes, with ∇²φ = δ (Eqs. 34, 37 and 39).</summary>
/// <param name="smoothing">R of a Gaussian that ψ is smoothed with.</param>
internal sealed class PerturbativeScheme(bool secondOrder, double smoothing = 0) : DivergenceScheme
{
    /// <summary>The sum is half of δ² − Σᵢⱼ φᵢⱼ², which needs one term in memory at a time.</summary>
    public override void Prepare(SchemeGrids grids)
    {
        if (!secondOrder)
            return;
        var (box, linear, _, sum, work, team) = grids;
        team.ForRows(box.Size, (x, y) => TensorPrimitives.Multiply(linear.Reals(x, y), linear.Reals(x, y), sum.Reals(x, y)));
        foreach (var (first, second) in from a in Enum.GetValues<Axis>() from b in Enum.GetValues<Axis>() where a <= b select (a, b))
        {
            Transform(
                grids, new ModeFilter(box, first == second ? 1 : Math.Sqrt(2)) { Derivatives = [first, second], OverKSquared = true });
            team.ForRows(box.Size, (x, y) =>
            {
                Span<float> term = work.Reals(x, y);
                TensorPrimitives.Multiply(term, term, term);
                TensorPrimitives.Subtract(sum.Reals(x, y), term, sum.Reals(x, y));
            });
        }

        GridFft<float>.Forward(sum, sum, team);
    }

    public override void Write(SchemeGrids grids, double growth, double weight, Grid<float> result, bool accumulate)
    {
        new ModeFilter(grids.Box, -weight * growth) { Smoothing = smoothing }.Apply(grids.Modes, result, grids.Team, accumulate);
        if (secondOrder)
            new ModeFilter(grids.Box, -3.0 / 14 * weight * growth * growth / grids.Box.Cells) { Smoothing = smoothing }.Apply(
                grids.Kept, result, grids.Team, accumulate: true);
    }
}

/// <summary>ALPT: second order on large scales, and spherical collapse on small ones (Kitaura &amp; Heß 2013).</summary>
internal sealed class AugmentedScheme(double smoothing) : DivergenceScheme
{
    private readonly PerturbativeScheme large = new(secondOrder: true, smoothing);
    private readonly CollapseScheme small = new(multiscale: false);

    public override void Prepare(SchemeGrids grids) => large.Prepare(grids);

    public override void Write(SchemeGrids grids, double growth, double weight, Grid<float> result, bool accumulate)
    {
        small.Write(grids, growth, weight, result, accumulate);
        new ModeFilter(grids.Box, -weight / grids.Box.Cells) { Smoothing = smoothing }.Apply(
            grids.Work, result, grids.Team, accumulate: true);
        large.Write(grids, growth, weight, result, accumulate: true);
    }
}
