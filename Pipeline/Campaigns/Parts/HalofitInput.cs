namespace CovFlow.Campaigns;

/// <summary>Applies <c>spectrum.nonlinear = "halofit"</c>, and says what it assumed.</summary>
internal static class HalofitInput
{
    /// <summary>The greatest step in ln(1 + z) between the fits along a cone.</summary>
    private const double ConeStep = 0.08;

    /// <summary>The filter that defines the non-linear scale feels the spectrum out to this many times that scale.</summary>
    private const double ReachInScales = 3;

    /// <summary>Over a factor of 3 in k that ends between these, in h/Mpc, a linear spectrum falls about as k⁻² or faster.</summary>
    private const double LeastProbedK = 0.6, GreatestProbedK = 2, ShallowestLinearSlope = -1.7;

    /// <summary>Cold dark matter's n_eff is below this.</summary>
    private const double GreatestIndex = -1;

    /// <param name="redshifts">Rising.</param>
    /// <param name="epoch">That of the linear spectrum.</param>
    public static InputSpectrum[] At(
        double[] redshifts, PowerSpectrum linear, double epoch, SpectrumAdjustment adjusted, List<CampaignMessage> messages)
    {
        (InputSpectrum Input, Halofit? Fit)[] all = [.. redshifts.Select(z => (adjusted with { Redshift = z }).WithHalofit(linear, epoch))];
        Halofit[] fits = [.. all.Select(each => each.Fit).OfType<Halofit>()];
        if (all[0].Fit is { } first)
            messages.Add(CampaignMessage.Note($"halofit: the non-linear scale is k = {first.Scale:G3} h/Mpc at z = {redshifts[0]:G4}."));
        if (all.FirstOrDefault(each => each.Fit is null).Input is { } unfitted)
        {
            FormattableString range = $"from k = {Halofit.LeastScale} to {Halofit.GreatestScale} h/Mpc";
            messages.Add(CampaignMessage.Note(
                $"At z = {unfitted.Redshift:G4} the spectrum has no non-linear scale {range}, and stays linear."));
        }

        if (fits.Length > 0)
            messages.AddRange(Doubts(fits, linear, adjusted.Cosmology));
        return [.. all.Select(each => each.Input)];
    }

    /// <summary>Several redshifts for the method that blends spectra, and the objects' mean for those that scale one.</summary>
    public static double[] RedshiftsAlong(CampaignSettings settings, LightConeSettings cone, List<CampaignMessage> messages)
    {
        if (cone.Method == ConeMethod.Shell)
        {
            double ratio = (1 + cone.ZMax) / (1 + cone.ZMin);
            int steps = (int)Math.Ceiling(Math.Log(ratio) / ConeStep);
            messages.Add(CampaignMessage.Note(
                $"halofit is applied at {steps + 1} redshifts along the cone, and interpolated between them."));
            var inner = Enumerable.Range(1, steps - 1).Select(i => ((1 + cone.ZMin) * Math.Pow(ratio, (double)i / steps)) - 1);
            return [cone.ZMin, .. inner, cone.ZMax];
        }

        // The mask does not change the mean, and the survey's messages are given where the cone is made.
        double mean = SurveyInput.Read(settings, cone with { Mask = null }, messages: []).MeanRedshift();
        const string Remedy = "With light_cone.method = \"shell\" it follows the redshift.";
        messages.Add(CampaignMessage.Note(
            $"halofit is applied at the objects' mean redshift, {mean:G4}, and scaled from there by D². {Remedy}"));
        return [mean];
    }

    private static IEnumerable<CampaignMessage> Doubts(Halofit[] fits, PowerSpectrum linear, Cosmology cosmology)
    {
        if (cosmology.Wa != 0)
            yield return CampaignMessage.Note($"halofit was fitted to models of constant w. It is given w0 + wa (1 − a) at each redshift.");
        double index = fits.Max(fit => fit.Index), scale = fits.Max(fit => fit.Scale);
        if (index > GreatestIndex)
        {
            yield return CampaignMessage.Warning(
                $"The spectrum goes as k^{index:F2} at its non-linear scale. halofit was fitted to cold dark matter, which is steeper.");
        }

        if (linear is not TabulatedSpectrum table)
            yield break;
        if (table.LastK < ReachInScales * scale)
        {
            FormattableString need = $"halofit needs it to {ReachInScales * scale:G3}, past the non-linear scale of {scale:G3}";
            yield return CampaignMessage.Warning(
                $"The table ends at k = {table.LastK:G3} h/Mpc, but {need}. It is continued as k^{table.HighSlope:F2}: extend it.");
        }

        double high = Math.Min(table.LastK, GreatestProbedK), slope = Math.Log(table.At(high) / table.At(high / 3)) / Math.Log(3);
        if (high >= LeastProbedK && slope > ShallowestLinearSlope)
        {
            FormattableString sign = $"it goes as k^{slope:F2} from k = {high / 3:G2} to {high:G2} h/Mpc";
            yield return CampaignMessage.Warning($"The table already looks non-linear: {sign}. If it is, remove spectrum.nonlinear.");
        }
    }
}
