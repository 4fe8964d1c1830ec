using System.Diagnostics.CodeAnalysis;

namespace CovFlow.Stages.Statistics;

/// <summary>A field's multivariate lognormal log-probability, and Kitaura's (2012) S, K_A and K_B, for Φ = ln(1 + δ) − μ.</summary>
/// <remarks>
/// The covariance of Φ is that of the lognormal field with the model's spectrum or, for a user's own field, the field's own in shells.
/// It must be invertible, so k = 0 gets the power of the first shell, and no mode gets less than <paramref name="floor"/> of the mean.
/// </remarks>
internal sealed class Edgeworth(Box box, double q3, double q4a, double q4b, double floor) : IStatistic, IDisposable
{
    public const string Key = "edgeworth";

    private readonly DoubleGridLease phiLease = new("logarithms of the field", box), workLease = new("Edgeworth terms", box);
    private EdgeworthTerms? terms;
    private double mean;

    public string Name => Key;

    public int Bins => 4;

    public IReadOnlyList<Product> Inputs => [GridLease.Field(box)];

    public void Reserve(WorkspacePlan plan)
    {
        plan.Use(phiLease, workLease);
        plan.SharedBytes += 3 * Octant.BytesFor(box.Shape);
    }

    public void Run(Realisation realisation)
    {
        Team team = realisation.Team;
        Grid<double> phi = phiLease.In(realisation), work = workLease.In(realisation);
        double logDensities = TakeLogarithms(realisation.Field, phi, team);
        if (terms is null)
        {
            mean = logDensities / box.Cells;
            TakeLogarithms(realisation.Field, phi, team);
            GridFft<double>.Forward(phi, work, team);
            double[] own = RadialBins.Power(work, box, team);
            Adopt(new SampledSpectrum(box, new RadialBins(box.Shape).ByMode(own)).OnGrid(0, team), team);
        }

        var (chiSquared, skew, star, chain, skewSquared) = terms.Measure(phi, work, team);
        realisation.Record(
            Name, [LogProbability(terms, chiSquared, logDensities), q3 * skew, (q4a * star) + (q4b * chain), q3 * q3 * skewSquared]);
    }

    public StatisticLayout Describe(Theory? theory, Team team)
    {
        double[] expected = [double.NaN, double.NaN, double.NaN, double.NaN];
        if (theory?.Field is { } model)
        {
            if (model.Map is not ExponentialMap && model.Map.Lowest <= -1)
            {
                throw Refusal.Of(
                    "statistics",
                    $"edgeworth takes ln(1 + δ), but this distribution reaches δ = −1. Choose another, or lower the variance.");
            }

            Octant power = model.FieldPower.Clone(team);
            mean = -FieldModel.ToGaussianPower(box, new LognormalDistribution(), power, team).GaussianVariance / 2;
            Adopt(power, team);
            if (model.Map is ExponentialMap)
                (expected[0], expected[1]) = (LogProbability(terms, MeanChiSquared(model.GaussianPower, power, team), box.Cells * mean), 0);
        }

        return new(Name, [new("term", [0, 1, 2, 3])], [new("expected", expected)])
        {
            Notes =
            [
                FormattableString.Invariant(
                    $"The lognormal log-probability of the field, then S, K_A and K_B for Q3 = {q3}, Q4a = {q4a} and Q4b = {q4b}."),
            ],
        };
    }

    public void Dispose() => terms?.Dispose();

    private static InputException EmptyCell(float contrast, int x, int y, int z) => new(FormattableString.Invariant(
        $"edgeworth takes ln(1 + δ), but δ = {contrast} at [{x}, {y}, {z}]. Smooth the field until it has no empty cell."));

    private double LogProbability(EdgeworthTerms of, double chiSquared, double logDensities) =>
        (-(chiSquared + of.LogDeterminant + (box.Cells * Math.Log(2 * Math.PI))) / 2) - logDensities;

    private double MeanChiSquared(Octant power, Octant eigenvalues, Team team) => power.SumRows(team, (x, z, row) =>
    {
        double sum = 0;
        for (int y = 0; y < row.Length; y++)
            sum += power.Y.Copies(y) * row[y] / (box.CellVolume * eigenvalues[x, y, z]);
        return sum;
    });

    /// <summary>Turns a spectrum into the eigenvalues of the covariance, in place.</summary>
    [MemberNotNull(nameof(terms))]
    private void Adopt(Octant power, Team team)
    {
        double least = floor * power.Sum(team) / box.Cells;
        power[0, 0, 0] = RadialBins.Average(power, team)[1];
        power.ForRows(team, (_, _, row) =>
        {
            foreach (ref double value in row)
                value = Math.Max(value, least) / box.CellVolume;
        });
        terms = new EdgeworthTerms(power, team);
    }

    /// <returns>Σ ln(1 + δ).</returns>
    private double TakeLogarithms(Grid<float> field, Grid<double> phi, Team team) => team.Sum(box.Shape.X, (x, _) =>
    {
        double sum = 0;
        for (int y = 0; y < box.Shape.Y; y++)
        {
            Span<float> contrasts = field.Reals(x, y);
            Span<double> logarithms = phi.Reals(x, y);
            for (int z = 0; z < contrasts.Length; z++)
            {
                if (contrasts[z] <= -1)
                    throw EmptyCell(contrasts[z], x, y, z);
                logarithms[z] = Math.Log(1.0 + contrasts[z]) - mean;
                sum += logarithms[z] + mean;
            }
        }

        return sum;
    });
}
