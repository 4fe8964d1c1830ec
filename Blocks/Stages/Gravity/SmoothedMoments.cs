using System.Numerics.Tensors;

namespace CovFlow.Stages;

/// <summary>The second and fourth moments of smoothed density fields, pooled over realisations.</summary>
internal sealed class SmoothedMoments : IDisposable
{
    private readonly Box box;
    private readonly double greatestK;
    private readonly ModeAmplitudes filter;
    private double squares, fourthPowers, cells;

    /// <param name="radius">That of the Gaussian, exp(−k²R²/2).</param>
    /// <param name="greatestK">Where the filter is cut off.</param>
    /// <param name="windowOrder">A B-spline window to apply as well; negative to divide one out.</param>
    public SmoothedMoments(Box box, double radius, double greatestK, int windowOrder, Team team)
    {
        (this.box, this.greatestK) = (box, greatestK);
        using var squared = new Octant(box.Shape);
        squared.ForRows(team, (x, z, row) =>
        {
            for (int y = 0; y < row.Length; y++)
            {
                double k = box.Wavenumber(x, y, z);
                row[y] = k > 0 && k < greatestK ? Math.Exp(-k * k * radius * radius) : 0;
            }
        });
        squared.MultiplyByAxes(BSpline.WindowsOf(2 * windowOrder, box.Shape), team);
        filter = new ModeAmplitudes(squared, volume: 1, team);
    }

    /// <summary>κ₄/σ⁴, which is S₄σ². It does not change when a field is scaled, as by a linear bias.</summary>
    public double ExcessKurtosis => (fourthPowers * cells / (squares * squares)) - 3;

    /// <param name="density">Any linear function of the density. It is overwritten.</param>
    public void Add(Grid<float> density, Team team)
    {
        GridFft<float>.Forward(density, density, team);
        new ModeFilter(box, 1 / box.Cells) { Table = filter }.Apply(density, density, team);
        GridFft<float>.Inverse(density, team, box.Within(greatestK / box.Fundamental));
        squares += team.SumRows(box.Shape, (x, y) =>
        {
            Span<float> row = density.Reals(x, y);
            TensorPrimitives.Multiply(row, row, row);
            return TensorPrimitives.Sum<float>(row);
        });
        fourthPowers += team.SumRows(box.Shape, (x, y) => TensorPrimitives.SumOfSquares<float>(density.Reals(x, y)));
        cells += box.Cells;
    }

    public void Dispose() => filter.Dispose();
}
