using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace CovFlow.Perf;

/// <summary>A campaign's multipoles beside published ones, in broad bands. Pole 0 is P₀, and pole 1 is P₂.</summary>
internal sealed class MultipoleComparison(Samples ours, MeasuredMultipoles theirs)
{
    public static readonly string[] PoleNames = ["P₀", "P₂"];

    private readonly int bins = ours.Column("ell").Count(ell => ell == 0);
    private readonly double[] k = ours.Column("k"), modes = ours.Column("modes");

    /// <summary>Our mean less theirs, over their P₀, each averaged over our modes in the band.</summary>
    public Measured Offset(int pole, Band band)
    {
        int[] members = OurBins(band);
        double wanted = TheirSum(pole == 0 ? theirs.Monopole : theirs.Quadrupole!), monopole = TheirSum(theirs.Monopole);
        return Jackknife.Of(ours.Rows, rows => (rows.Average(OurSum) - wanted) / monopole);

        double OurSum(double[] row) => members.Sum(bin => modes[bin] * row[(pole * bins) + bin]);

        double TheirSum(double[] power) => members.Sum(bin => modes[bin] * Interpolate.Linear(theirs.K, power).Interpolate(k[bin]));
    }

    /// <summary>Ours over theirs, of the variance of the band's average of P_ℓ/⟨P₀⟩ times its number of modes.</summary>
    /// <param name="covariance">Theirs, row by row, with all the bins of P₀ and then those of P₂.</param>
    public Measured VarianceRatio(int pole, Band band, double[] covariance)
    {
        double published = TheirVariance(pole, band, covariance);
        return Jackknife.Of(ours.Rows, rows => OurVariance(pole, OurBins(band), rows) / published);
    }

    /// <summary>The same ratio without the numbers of modes, for two sets of mocks of one survey.</summary>
    public Measured SurveyVarianceRatio(int pole, Band band, double[] covariance)
    {
        double theirModes = TheirBins(band).Sum(bin => theirs.Modes![bin]), ourModes = OurBins(band).Sum(bin => modes[bin]);
        var (ratio, error) = VarianceRatio(pole, band, covariance);
        return new(ratio * theirModes / ourModes, error * theirModes / ourModes);
    }

    /// <summary>The mean correlation of each of our bins in the band with the next one up.</summary>
    public Measured NeighbourCorrelation(int pole, Band band)
    {
        int[] lower = [.. OurBins(band).Where(bin => bin + 1 < bins).Select(bin => (pole * bins) + bin)];
        return Jackknife.Of(
            ours.Rows, rows => lower.Average(bin => Correlation.Pearson(rows.Select(row => row[bin]), rows.Select(row => row[bin + 1]))));
    }

    public double TheirNeighbourCorrelation(int pole, Band band, double[] covariance)
    {
        int side = SideOf(covariance);
        IEnumerable<int> lower = TheirBins(band).Where(bin => bin + 1 < theirs.K.Length).Select(bin => (pole * theirs.K.Length) + bin);
        return lower.Average(bin => At(bin, bin + 1) / Math.Sqrt(At(bin, bin) * At(bin + 1, bin + 1)));

        double At(int row, int column) => covariance[(row * side) + column];
    }

    private static int SideOf(double[] matrix) => (int)Math.Round(Math.Sqrt(matrix.Length));

    private int[] TheirBins(Band band) => [.. Enumerable.Range(0, theirs.K.Length).Where(bin => band.Holds(theirs.K[bin]))];

    private int[] OurBins(Band band) => [.. Enumerable.Range(0, bins).Where(bin => band.Holds(k[bin]))];

    private double OurVariance(int pole, int[] members, double[][] rows)
    {
        Dictionary<int, double> weights = members.ToDictionary(bin => bin, bin => modes[bin] / rows.Average(row => row[bin]));
        double variance = rows.Select(row => members.Sum(bin => weights[bin] * row[(pole * bins) + bin])).Variance();
        return variance / members.Sum(bin => modes[bin]);
    }

    private double TheirVariance(int pole, Band band, double[] covariance)
    {
        double[] theirModes = theirs.Modes!;
        int side = SideOf(covariance), first = pole * theirs.K.Length;
        int[] members = TheirBins(band);
        double variance = members.Sum(i => members.Sum(j => Weight(i) * Weight(j) * covariance[((first + i) * side) + first + j]));
        return variance / members.Sum(bin => theirModes[bin]);

        double Weight(int bin) => theirModes[bin] / theirs.Monopole[bin];
    }
}
