namespace CovFlow.Campaigns;

/// <summary>Finds the Gaussian spectrum for a campaign, and says how well it does.</summary>
internal static class FieldSetUp
{
    private const double LeastVariance = 1e-20, GreatestVariance = 1e12;

    /// <summary>The most memory that <see cref="Solve"/> and the predictions hold at once.</summary>
    public static long PeakBytes(Blueprint blueprint) =>
        (2 * Octant.BytesFor(blueprint.Box.Size)) + Math.Max(
            ModeAmplitudes.BytesFor(blueprint.Box.Size),
            sizeof(double) * (long)AliasSum.LargestSquare(blueprint.Box.Size, blueprint.Settings.Spectrum.AliasOrder));

    public static FieldModel Solve(Blueprint blueprint, Team team, List<CampaignMessage> messages, IDictionary<string, object> figures)
    {
        Box box = blueprint.Box;
        Shells shells = blueprint.Estimators.Context.Shells;
        Distribution distribution = blueprint.Settings.Distribution.Kind == DistributionKind.Gaussian ? new GaussianDistribution() : new LognormalDistribution();
        Octant power = AliasSum.Of(blueprint.Input.Spectrum, box, blueprint.Settings.Spectrum.AliasOrder, team);
        double variance = box.Variance(power, team);
        if (variance is not (> LeastVariance and < GreatestVariance))
            throw Refusal.Of("spectrum", $"The spectrum gives cells a variance of {variance:G3}, which cannot be simulated. Check its units, bias and smoothing, and grid.box.");
        double[] wanted = shells.Average(team, power);
        FieldModel.ToGaussianPower(box, distribution, power, team);
        var model = new FieldModel(box, distribution, power, team);
        double residual = shells.Average(team, model.FieldPower).Zip(wanted, (got, want) => Math.Abs((got / want) - 1)).Max();

        figures["cell_variance"] = model.Moments.Variance;
        figures["gaussian_variance"] = model.GaussianVariance;
        figures["clipped_share"] = model.ClippedShare;
        figures["residual"] = residual;
        messages.Add(CampaignMessage.Note($"Cell variance {model.Moments.Variance:G4}; the spectrum is within {100 * residual:G2}% of its target up to Nyquist."));
        if (model.ClippedShare > 0)
        {
            messages.Add(CampaignMessage.Warning(
                $"{100 * model.ClippedShare:G3}% of the modes would need negative Gaussian power and are set to zero. That changes P(k) by up to {100 * residual:G2}%, which `expected` includes."));
        }

        return model;
    }
}
