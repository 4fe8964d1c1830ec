using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>Spherical collapse: ψ = 3 (√(1 − δ/γ) − 1), and −3 once δ passes γ = 3/2 (Tosone et al. 2020, Eq. 42).</summary>
/// <param name="multiscale">MUSCLE: a cell has also collapsed if δ passes γ when it is smoothed on any larger scale (Eq. 43).</param>
internal sealed unsafe class CollapseScheme(bool multiscale) : DivergenceScheme
{
    private const double Gamma = 1.5;

    public override IEnumerable<double> Fingerprint => [multiscale ? 4 : 3];

    /// <summary>Keeps the greatest δ on any scale. Scales double from one cell until nothing is near collapse.</summary>
    public override void Prepare(SchemeGrids grids)
    {
        if (!multiscale)
            return;
        var (box, linear, _, peaks, work, team) = grids;
        linear.CopyTo(peaks, team);
        double nearCollapse = 1;
        for (double radius = box.Spacing; nearCollapse > 0 && radius < box.Sides.Longest; radius *= 2)
        {
            Transform(grids, new ModeFilter(box) { Smoothing = radius });
            nearCollapse = team.SumRows(box.Shape, (x, y) =>
            {
                TensorPrimitives.MaxNumber(peaks.Reals(x, y), work.Reals(x, y), peaks.Reals(x, y));
                return TensorPrimitives.MaxNumber<float>(work.Reals(x, y)) > Gamma / 2 ? 1 : 0;
            });
        }
    }

    /// <remarks>It leaves the unnormalised modes of ψ in the work grid.</remarks>
    public override void Write(SchemeGrids grids, double growth, double weight, Grid<float> result, bool accumulate)
    {
        // A periodic box cannot change its volume, so the cells that have not collapsed are shifted to make the mean zero.
        using var sums = new PartialSums(grids.Box.Shape.X, 2);
        var planes = new Planes(grids.Linear, multiscale ? grids.Kept : grids.Linear, grids.Work, growth / Gamma, 0, sums);
        grids.Team.For(grids.Box.Shape.X, planes);
        double[] totals = sums.Total();
        grids.Team.For(grids.Box.Shape.X, planes with { Shift = -totals[0] / Math.Max(1, totals[1]) });
        GridFft<float>.Forward(grids.Work, grids.Work, grids.Team);
        new ModeFilter(grids.Box, weight / grids.Box.Cells).Apply(grids.Work, result, grids.Team, accumulate);
    }

    /// <param name="Sums">Of ψ, and of the cells that have not collapsed.</param>
    private sealed record Planes(Grid<float> Linear, Grid<float> Peaks, Grid<float> Psi, double Scale, double Shift, PartialSums Sums)
        : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            V scale = V.Of(Scale), one = V.Of(1), shift = V.Of(Shift), collapsed = V.Of(-3);
            for (int y = 0, n = Linear.Shape.Z; y < Linear.Shape.Y; y++)
            {
                V total = default, open = default;
                for (int z = 0; z < n; z += V.Count)
                {
                    // 3 (√(1 − t) − 1), in a form that keeps its digits for small t.
                    V t = scale * V.Load(Linear.Row(x, y) + z);
                    V isOpen = scale * V.Load(Peaks.Row(x, y) + z) < one, inRow = V.Indices < V.Of(n - z);
                    V psi = V.Select(isOpen, (collapsed * t / (one + V.Sqrt(one - t))) + shift, collapsed);
                    V.Store(Psi.Row(x, y) + z, psi);
                    total += psi & inRow;
                    open += one & isOpen & inRow;
                }

                Sums[x][0] += V.Sum(total);
                Sums[x][1] += V.Sum(open);
            }
        }
    }
}
