namespace CovFlow.Models;

/// <summary>Where the prediction for a moving cone, which is first order in the coherent shifts and in δ, cannot be trusted.</summary>
internal static class MovingConeLimits
{
    private const double LeastWidthInCoherentShifts = 6, LeastWidthInRandomShifts = 3;

    /// <summary>The share by which n(z) may change within <see cref="StepReachInShifts"/> of an edge.</summary>
    private const double GreatestStep = 0.3, StepReachInShifts = 1.5;

    /// <summary>The warnings; each names the first bin or edge that it holds for.</summary>
    public static IEnumerable<FormattableString> Warnings(Survey survey, IReadOnlyList<double> edges, ConeVelocities velocities)
    {
        var bins = edges.Zip(edges.Skip(1));
        IEnumerable<double> cuts = survey.PhotoZ > 0 ? [survey.ZMin, survey.ZMax] : edges.Select(survey.Clamp);
        return [.. bins.Select(bin => OfWidth(survey, bin.First, bin.Second, velocities)).OfType<FormattableString>().Take(1),
            .. cuts.Select(cut => OfStep(survey, cut, velocities)).OfType<FormattableString>().Take(1)];
    }

    private static FormattableString? OfWidth(Survey survey, double low, double high, ConeVelocities velocities)
    {
        // Photo-z widens a bin: a top hat with the same variance is √12 σ wide.
        double middle = survey.Clamp((low + high) / 2);
        double blur = Math.Sqrt(12) * Length(survey, middle, survey.PhotoZ * (1 + middle));
        double sharp = survey.Distances.At(survey.Clamp(high)) - survey.Distances.At(survey.Clamp(low));
        double width = Math.Min(survey.Far - survey.Near, double.Hypot(sharp, blur));
        double coherent = velocities.RmsShiftAt(middle), random = RandomShift(survey, middle, velocities);
        FormattableString bin = $"The bin from z = {low} to {high} is {width:F1} Mpc/h deep";
        const string Verdict = "`expected` may be off by several per cent or more; the samples are right. Widen the bin to compare them.";
        if (width < LeastWidthInCoherentShifts * coherent)
            return $"{bin}, and the flow shifts objects by {coherent:F1} Mpc/h rms, too far for linear theory. {Verdict}";
        if (velocities.Random is { Alpha: not 0 } && width < LeastWidthInRandomShifts * random)
            return $"{bin}, and random velocities that depend on the density shift objects by {random:F1} Mpc/h rms. {Verdict}";
        return null;
    }

    private static FormattableString? OfStep(Survey survey, double cut, ConeVelocities velocities)
    {
        double distance = survey.Distances.At(cut), reach = StepReachInShifts * velocities.RmsShiftAt(cut);
        if (survey.Selection.IsUniform || distance <= survey.Margin)
            return null;
        double inside = DensityAt(distance - reach), outside = DensityAt(distance + reach);
        if (Math.Abs(outside - inside) <= GreatestStep * Math.Max(inside, outside))
            return null;
        const string Assumed = "n(z) applies at true redshifts, so more objects cross one way than the other";
        const string Verdict = "`expected` may be off by several per cent. Smooth the table there, or move the edge.";
        FormattableString place = $"within {reach:F1} Mpc/h of the edge at z = {cut}";
        return $"n(z) goes from {inside:G3} to {outside:G3} (h/Mpc)³ {place}. {Assumed}. {Verdict}";

        double DensityAt(double r) => survey.Selection.Density(survey.Distances.RedshiftAt(r));
    }

    private static double RandomShift(Survey survey, double redshift, ConeVelocities velocities)
    {
        double variance = velocities.Random?.RedshiftErrorsAt(redshift).Sum(error => error.Share * error.Rms * error.Rms) ?? 0;
        return Length(survey, redshift, Math.Sqrt(variance));
    }

    private static double Length(Survey survey, double redshift, double step) =>
        survey.Distances.At(redshift + step) - survey.Distances.At(redshift);
}
