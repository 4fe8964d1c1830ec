namespace CovFlow.Sinks;

/// <summary>The running errors of each bin's mean and variance, where a pair of realisations is one draw.</summary>
/// <remarks>Powers are summed about the first sample, which is near enough to the mean that moving them there loses few digits.</remarks>
internal sealed class PairedErrors(int bins)
{
    private readonly PowerSums[] pairs = new PowerSums[bins], singles = new PowerSums[bins];
    private readonly double[] origin = new double[bins];

    // The last sample less the origin, while its partner may still come.
    private readonly double[] waiting = new double[bins];
    private long? waitingIndex;
    private long count;

    public long Draws { get; private set; }

    /// <summary>Samples must come by rising index.</summary>
    public void Add(long index, ReadOnlySpan<double> sample)
    {
        if (count++ == 0)
            sample.CopyTo(origin);
        if (waitingIndex is { } partner && Pairing.AreOneDraw(partner, index))
        {
            for (int i = 0; i < bins; i++)
            {
                double second = sample[i] - origin[i];
                pairs[i].Add((waiting[i] + second) / 2, (waiting[i] - second) / 2);
            }

            waitingIndex = null;
            return;
        }

        for (int i = 0; i < bins; i++)
        {
            singles[i] = SinglesOf(i);
            waiting[i] = sample[i] - origin[i];
        }

        waitingIndex = index;
        Draws++;
    }

    /// <summary>√(G/(G − 1) Σ m²u²)/n. With whole pairs only, this is the standard error of the pairs' means.</summary>
    public double OfMean(int bin)
    {
        if (Draws < 2)
            return double.NaN;
        var (ofPairs, ofSingles) = AboutTheMean(bin);
        return Math.Sqrt(Draws / (Draws - 1.0) * Math.Max(0, (4 * ofPairs.U2) + ofSingles.U2)) / count;
    }

    /// <summary>By the jackknife that deletes one draw at a time.</summary>
    public double OfVariance(int bin, double variance)
    {
        var (ofPairs, ofSingles) = AboutTheMean(bin);
        double changes = ofPairs.SquaredChanges(new(2, count), variance) + ofSingles.SquaredChanges(new(1, count), variance);
        return Math.Sqrt(DrawRemoval.JackknifeFactor(Draws) * Math.Max(0, changes));
    }

    private PowerSums SinglesOf(int bin)
    {
        PowerSums sums = singles[bin];
        if (waitingIndex is not null)
            sums.Add(waiting[bin], 0);
        return sums;
    }

    private (PowerSums Pairs, PowerSums Singles) AboutTheMean(int bin)
    {
        PowerSums ofSingles = SinglesOf(bin);
        double mean = ((2 * pairs[bin].U1) + ofSingles.U1) / count;
        return (pairs[bin].About(mean), ofSingles.About(mean));
    }

    /// <summary>Sums over draws of powers of u and v, as <see cref="DrawRemoval"/> defines them: V2U1 is Σ v²u.</summary>
    private record struct PowerSums(
        double Draws, double U1, double U2, double U3, double U4, double V2, double V4, double V2U1, double V2U2)
    {
        public void Add(double u, double v)
        {
            double u2 = u * u, v2 = v * v;
            Draws++;
            U1 += u;
            U2 += u2;
            U3 += u2 * u;
            U4 += u2 * u2;
            V2 += v2;
            V4 += v2 * v2;
            V2U1 += v2 * u;
            V2U2 += v2 * u2;
        }

        /// <summary>The sums with u − a for u, by the binomial theorem.</summary>
        public readonly PowerSums About(double a) => this with
        {
            U1 = U1 - (a * Draws),
            U2 = U2 - (a * ((2 * U1) - (a * Draws))),
            U3 = U3 - (a * ((3 * U2) - (a * ((3 * U1) - (a * Draws))))),
            U4 = U4 - (a * ((4 * U3) - (a * ((6 * U2) - (a * ((4 * U1) - (a * Draws))))))),
            V2U1 = V2U1 - (a * V2),
            V2U2 = V2U2 - (a * ((2 * V2U1) - (a * V2))),
        };

        /// <summary>Σ ΔC² over these draws.</summary>
        public readonly double SquaredChanges(DrawRemoval removal, double variance)
        {
            double m = removal.Members, weight = removal.MeanWeight, typical = m * variance;
            double sum = (weight * U2) + (m * V2);
            double squares = (weight * weight * U4) + (2 * weight * m * V2U2) + (m * m * V4);
            return removal.Scale * ((Draws * typical * typical) - (2 * typical * sum) + squares);
        }
    }
}
