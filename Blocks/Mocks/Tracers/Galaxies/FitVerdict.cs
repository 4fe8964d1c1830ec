using System.Globalization;
using System.Text.Json.Nodes;

namespace CovFlow.Mocks;

/// <summary>How well a fit meets its target, in figures and in words. A poor match needs the user's consent.</summary>
/// <param name="Model">The mocks' mean in the target's bins.</param>
internal sealed record FitVerdict(Tracer Tracer, FitTarget Target, GalaxyParameters Parameters, double BiasError, double[] Model)
{
    /// <summary>A band is missed if it is off by both this share of P₀, for each √(2ℓ + 1), and this many of its errors.</summary>
    private const double TolerableMiss = 0.03, TolerableErrors = 5;

    /// <summary>A fitted velocity bias further than this from 1 is more likely a wrong input than the galaxies' own.</summary>
    private const double PlausibleVelocityBias = 0.2;

    private const int Bands = 6;

    private const string CheckInputs =
        "Check the table's units, that its shot noise is removed, and that redshift and [cosmology] are the data's.";

    public void Deliver(bool allowMismatch, SetUp setUp)
    {
        double[] errors = Target.Errors(Model);
        double chiSquared = Model.Select((value, i) => Math.Pow((value - Target.Values[i]) / errors[i], 2)).Sum();
        if (WorstMiss(errors) is { } miss)
        {
            FormattableString fault = $"The mocks of {Tracer.Name} cannot be fitted to {Target.Data.Source}: {miss}. {Remedy()}";
            if (!allowMismatch)
                throw Refusal.Of($"tracers.{Tracer.Index}.fit", $"{fault} To run regardless, set solver.allow_mismatch = true.");
            setUp.Messages.Add(CampaignMessage.Warning(fault));
        }

        if (Math.Abs(Parameters.VelocityBias - 1) > PlausibleVelocityBias)
        {
            FormattableString speed = $"{Parameters.VelocityBias:F2} times as fast as the matter";
            setUp.Messages.Add(CampaignMessage.Warning($"The fitted galaxies of {Tracer.Name} move {speed}. {CheckInputs}"));
        }

        FormattableString values = $"bias {Parameters.Bias:F3} ± {BiasError:F3} and dispersion {Parameters.Dispersion:F0} km/s";
        FormattableString quality = $"χ² = {chiSquared:F1} for {Model.Length} bins";
        setUp.Messages.Add(CampaignMessage.Note(
            $"{Tracer.Name} is fitted up to k = {Target.GreatestK:G3} h/Mpc, with {values}: {quality}."));
        setUp.Figures.TryAdd("fits", new JsonArray());
        ((JsonArray)setUp.Figures["fits"]).Add(Describe(errors, chiSquared));
    }

    private static JsonArray ArrayOf(IEnumerable<double> values) => [.. values.Select(value => JsonValue.Create(value))];

    private static string Typed(params IEnumerable<double> values) =>
        string.Join(", ", values.Select(value => value.ToString("0.0###########", CultureInfo.InvariantCulture)));

    private FormattableString? WorstMiss(double[] errors)
    {
        FormattableString? worst = null;
        double greatest = 1;
        var bands = Enumerable.Range(0, Target.K.Length).GroupBy(bin => (int)(Bands * Target.K[bin] / Target.GreatestK * (1 - 1e-9)));
        foreach (var (pole, band) in Enumerable.Range(0, Target.Poles).SelectMany(pole => bands.Select(band => (pole, band))))
        {
            int first = pole * Target.K.Length;
            double weight = band.Sum(bin => Math.Pow(errors[first + bin], -2));
            double miss = band.Sum(bin => (Model[first + bin] - Target.Values[first + bin]) * Math.Pow(errors[first + bin], -2)) / weight;
            double monopole = band.Sum(bin => Math.Abs(Target.Values[bin]) * Math.Pow(errors[first + bin], -2)) / weight;
            double tolerance = Math.Max(TolerableMiss * Math.Sqrt((4 * pole) + 1) * monopole, TolerableErrors / Math.Sqrt(weight));
            if (Math.Abs(miss) / tolerance <= greatest)
                continue;
            greatest = Math.Abs(miss) / tolerance;
            FormattableString range = $"from k = {Target.K[band.First()]:G2} to {Target.K[band.Last()]:G2} h/Mpc";
            string side = miss > 0 ? "high" : "low";
            worst = $"at best their P{2 * pole} is too {side} by {100 * Math.Abs(miss) / monopole:F0}% of P0 {range}";
        }

        return worst;
    }

    private string Remedy()
    {
        string limit = Parameters.Dispersion == 0 && Target.Poles == 2 ? " The fit ran out of dispersion to remove." : "";
        return $"{CheckInputs}{limit} A lower fit_k_max, or smaller cells, may help.";
    }

    private JsonObject Describe(double[] errors, double chiSquared)
    {
        string[] lines =
        [
            $"bias = {Typed(Parameters.Bias)}",
            $"dispersion = {Typed(Parameters.Dispersion)}",
            $"dispersion_tail = {Typed(Parameters.DispersionTail)}",
            $"velocity_bias = {Typed(Parameters.VelocityBias)}",
            $"scale_k = [{Typed(Parameters.ScaleK)}]",
            $"scale_bias = [{Typed(Parameters.ScaleBias)}]",
        ];
        return new()
        {
            ["tracer"] = Tracer.Name,
            ["source"] = Target.Data.Source,
            ["bias"] = Parameters.Bias,
            ["bias_error"] = BiasError,
            ["dispersion"] = Parameters.Dispersion,
            ["dispersion_tail"] = Parameters.DispersionTail,
            ["velocity_bias"] = Parameters.VelocityBias,
            ["scale_k"] = ArrayOf(Parameters.ScaleK),
            ["scale_bias"] = ArrayOf(Parameters.ScaleBias),
            ["chi_squared"] = chiSquared,
            ["settings"] = string.Join('\n', lines),
            ["k"] = ArrayOf(Target.K),
            ["target"] = ByPole(Target.Values),
            ["model"] = ByPole(Model),
            ["error"] = ByPole(errors),
        };

        JsonArray ByPole(double[] values) => [.. values.Chunk(Target.K.Length).Select(ArrayOf)];
    }
}
