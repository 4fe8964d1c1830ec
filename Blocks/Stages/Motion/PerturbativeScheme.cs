using System.Numerics.Tensors;

namespace CovFlow.Stages;

/// <summary>ψ = −δ, and at second order − 3/7 Σ (φᵢᵢ φⱼⱼ − φᵢⱼ²) over pairs of axes, with ∇²φ = δ (Eqs. 34, 37 and 39).</summary>
/// <param name="smoothing">R of a Gaussian that ψ is smoothed with.</param>
internal sealed class PerturbativeScheme(bool secondOrder, double smoothing = 0) : DivergenceScheme
{
    public override IEnumerable<double> Fingerprint => [secondOrder ? 2 : 1, smoothing];

    /// <summary>The sum is half of δ² − Σᵢⱼ φᵢⱼ², which needs one term in memory at a time.</summary>
    public override void Prepare(SchemeGrids grids)
    {
        if (!secondOrder)
            return;
        var (box, linear, _, sum, work, team) = grids;
        team.ForRows(box.Shape, (x, y) => TensorPrimitives.Multiply(linear.Reals(x, y), linear.Reals(x, y), sum.Reals(x, y)));
        foreach (var (first, second) in from a in Enum.GetValues<Axis>() from b in Enum.GetValues<Axis>() where a <= b select (a, b))
        {
            double scale = first == second ? 1 : Math.Sqrt(2);
            Transform(grids, new ModeFilter(box, scale) { Derivatives = [first, second], OverKSquared = true });
            team.ForRows(box.Shape, (x, y) =>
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
        if (!secondOrder)
            return;
        var ofSource = new ModeFilter(grids.Box, -3.0 / 14 * weight * growth * growth / grids.Box.Cells) { Smoothing = smoothing };
        ofSource.Apply(grids.Kept, result, grids.Team, accumulate: true);
    }
}
