using System.Numerics;
using System.Numerics.Tensors;

namespace CovFlow.Mocks;

/// <summary>V Var(P)/P² of the power in one broad band, from far fewer boxes than their own scatter would need.</summary>
/// <remarks>
/// The band's local power is the square of the filtered field, and the variance of its mean is its spectrum as k → 0. Each long wave
/// is a sample of that, once the response to the Gaussian field's own wave is regressed out: a periodic box has no such wave at k = 0.
/// </remarks>
internal sealed class BandScatter : IDisposable
{
    private readonly Box box;
    private readonly double greatestK;
    private readonly ModeAmplitudes filter;
    private readonly Grid<float> scratch;
    private readonly List<Sample> samples = [];
    private double sumOfMeans, boxes;

    /// <param name="middle">k₀ of the filter k² exp(−k²/k₀²). Sharp edges would damp its square's long waves.</param>
    /// <param name="greatestK">Where the filter is cut off.</param>
    /// <param name="smoothing">R of a Gaussian, exp(−k²R²/2), to apply to the field.</param>
    /// <param name="windowOrder">A B-spline window to apply as well; negative to divide one out.</param>
    public BandScatter(Box box, double middle, double greatestK, double smoothing, int windowOrder, Team team)
    {
        (this.box, this.greatestK) = (box, greatestK);
        using Octant squared = new SampledSpectrum(box, SquaredFilter).OnGrid(0, team);
        squared.MultiplyByAxes(BSpline.WindowsOf(2 * windowOrder, box.Shape), team);
        filter = new ModeAmplitudes(squared, volume: 1, team);
        scratch = new Grid<float>(box.Shape);

        double SquaredFilter(int x, int y, int z)
        {
            double k = box.Wavenumber(x, y, z), scaled = Math.Pow(k / middle, 2);
            return k < greatestK ? scaled * scaled * Math.Exp((-2 * scaled) - (k * k * smoothing * smoothing)) : 0;
        }
    }

    public double RelativeVariance => box.Volume * samples.GroupBy(sample => sample.Shell).Sum(SquaredResiduals) / samples.Count;

    /// <param name="density">The density or its contrast. It is left as it is.</param>
    /// <param name="unit">What a contrast of 1 adds to a cell.</param>
    /// <param name="gaussian">The <see cref="LongWaves"/> of the Gaussian field that it was made from.</param>
    public void Add(Grid<float> density, double unit, Complex[] gaussian, Team team)
    {
        GridFft<float>.Forward(density, scratch, team);
        Complex[] contrast = LongWaves.Of(scratch, 1 / (unit * box.Cells));
        new ModeFilter(box, 1 / box.Cells) { Table = filter }.Apply(scratch, scratch, team);
        GridFft<float>.Inverse(scratch, team, box.Within(greatestK / box.Fundamental));
        sumOfMeans += team.SumRows(box.Shape, (x, y) =>
        {
            Span<float> row = scratch.Reals(x, y);
            TensorPrimitives.Multiply(row, row, row);
            return TensorPrimitives.Sum<float>(row);
        }) / box.Cells;
        boxes++;
        GridFft<float>.Forward(scratch, scratch, team, new ModeSphere(LongWaves.Reach + 1, LongWaves.Reach + 1));
        Complex[] power = LongWaves.Of(scratch, 1 / box.Cells);
        samples.AddRange(LongWaves.Waves.Select((wave, i) => new Sample(LongWaves.SquareOf(wave), power[i], contrast[i], gaussian[i])));
    }

    public void Dispose()
    {
        filter.Dispose();
        scratch.Dispose();
    }

    private static double Dot(Complex a, Complex b) => (a * Complex.Conjugate(b)).Real;

    private double SquaredResiduals(IEnumerable<Sample> shell)
    {
        // Power is measured about a box's own mean density, which divides it by (1 + δ)².
        Complex Change(Sample sample) => (sample.Power * boxes / sumOfMeans) - (2 * sample.Contrast);

        double total = shell.Sum(sample => Dot(Change(sample), Change(sample)));
        double cross = shell.Sum(sample => Dot(Change(sample), sample.Gaussian));
        double gaussian = shell.Sum(sample => Dot(sample.Gaussian, sample.Gaussian));
        return gaussian > 0 ? total - (cross * cross / gaussian) : total;
    }

    private readonly record struct Sample(int Shell, Complex Power, Complex Contrast, Complex Gaussian);
}
