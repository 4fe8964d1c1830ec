using static System.FormattableString;

namespace CovFlow.Campaigns;

/// <summary>Whether a statistic has enough realisations for a fit of all its bins.</summary>
internal sealed record Sufficiency(string Statistic, long Realisations, ConvergenceFigures Figures)
{
    /// <summary>The noise of the covariance may widen the scatter of a best fit by this share.</summary>
    public const double TolerableWidening = 0.05;

    /// <summary>A jackknife error this many times the Gaussian one means that a few realisations carry the variance.</summary>
    private const double HeavyTail = 2;

    /// <summary>The root of the Dodelson–Schneider factor, less 1. Null while the covariance cannot be inverted.</summary>
    public double? Widening => Figures.DodelsonSchneider is { } factor ? Math.Sqrt(factor) - 1 : null;

    /// <summary>The realisations at which the widening is tolerable.</summary>
    /// <remarks>With m = n − p the factor is 1 + (p − q)(m − 2)/((m − 1)(m − 4)), and so below 1 + (p − q)/(m − 4).</remarks>
    public long Needed
    {
        get
        {
            double excess = Math.Pow(1 + TolerableWidening, 2) - 1;
            double draws = Figures.Bins + 4 + Math.Max(1, Math.Ceiling((Figures.Bins - Figures.Parameters) / excess));
            return (long)Math.Ceiling(draws * Realisations / Math.Max(1, Figures.IndependentDraws));
        }
    }

    private bool HasHeavyTails => Figures.MedianError > HeavyTail * Figures.WishartError;

    /// <summary>Judged by the statistic that needs the most.</summary>
    public static Finding Judge(IReadOnlyList<Sufficiency> statistics)
    {
        Sufficiency worst = statistics.MaxBy(statistic => statistic.Needed)!;
        string subject = $"{worst.Figures.Bins} bins of {worst.Statistic}";
        string remedy = $"Raise realisations to {worst.Needed} and run again, or fit fewer bins.";
        if (worst.Widening is not { } widening)
            return new(Grade.Bad, "No", $"A fit to the {subject} needs at least {worst.Figures.Bins + 5} independent draws. {remedy}");

        string effect = Invariant($"The noise of this covariance widens the errors of a fit to the {subject} by {widening:0.0%}.");
        if (widening > TolerableWidening)
            return new(Grade.Doubtful, "More would help", $"{effect} {remedy}");
        if (statistics.FirstOrDefault(statistic => statistic.HasHeavyTails) is { } heavy)
        {
            return new(Grade.Doubtful, "More would help", Invariant(
                $"A few realisations carry the variances of {heavy.Statistic}, which are known only to {heavy.Figures.MedianError:0%}."));
        }

        return new(Grade.Good, "Yes", effect);
    }
}
