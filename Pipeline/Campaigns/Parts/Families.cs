using static CovFlow.Campaigns.DistributionKind;

namespace CovFlow.Campaigns;

/// <summary>The named distributions, and the parameters that each takes. A new one is a shape and a line here.</summary>
internal sealed class Families(DistributionKind kind, DistributionSettings settings)
{
    private readonly HashSet<string> used = [];

    /// <summary>The family's shape; for the Edgeworth expansion, that of ln(1 + δ).</summary>
    public QuantileTable Shape() => kind switch
    {
        Gaussian => Shapes.Normal(),
        Lognormal => Shapes.Lognormal(Parameter("shape", settings.Shape, 1e-3, 2.5)),
        Uniform => Shapes.Uniform(),
        Laplace => Shapes.Laplace(),
        LogLogistic => Shapes.LogLogistic(Parameter("shape", settings.Shape, 2.1, 1e6)),
        ChiSquared => Shapes.GeneralisedGamma(Parameter("degrees", settings.Degrees) / 2, 1),
        Chi => Shapes.GeneralisedGamma(Parameter("degrees", settings.Degrees), 2),
        Rayleigh => Shapes.GeneralisedGamma(2, 2),
        Maxwell => Shapes.GeneralisedGamma(3, 2),
        Gamma => Shapes.GeneralisedGamma(Parameter("shape", settings.Shape, 0.025, 1e6), 1),
        Exponential => Shapes.GeneralisedGamma(1, 1),
        Erlang => Shapes.GeneralisedGamma(WholeShape(), 1),
        Weibull => Shapes.GeneralisedGamma(Parameter("shape", settings.Shape, 0.2, 1e3), Parameter("shape", settings.Shape)),
        Nakagami => Shapes.GeneralisedGamma(2 * Parameter("shape", settings.Shape, 0.5, 1e6), 2),
        GeneralisedGamma => Shapes.GeneralisedGamma(Parameter("shape", settings.Shape, 0.05, 1e6), Parameter("power", settings.Power)),
        GeneralisedError => Shapes.GeneralisedError(Parameter("shape", settings.Shape, 0.2, 100)),
        SkewNormal => Shapes.SkewNormal(Parameter("shape", settings.Shape, -1e3, 1e3)),
        Planck => Shapes.Planck(),
        DistributionKind.Edgeworth => Shapes.Edgeworth(Parameter("skewness", settings.Skewness), Use("kurtosis", settings.Kurtosis)),
        _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "This kind is not a named family."),
    };

    /// <summary>Marks a key as one that this kind reads.</summary>
    public T Use<T>(string key, T value)
    {
        used.Add(key);
        return value;
    }

    /// <summary>Refuses a key that was given but never read, which the user would believe to have an effect.</summary>
    public void RefuseUnused()
    {
        IEnumerable<string> given = FlatSettings.OfSection(settings, "", isBookkeeping: false).Select(setting => setting.Key);
        if (given.FirstOrDefault(key => key != "kind" && !used.Contains(key)) is not { } stray)
            return;
        string takes = used.Count == 0 ? "no parameters" : string.Join(" and ", used);
        throw Refusal.Of(
            $"distribution.{stray}", $"distribution.{stray} has no meaning for kind = {TomlLiteral.Of(kind)}, which takes {takes}.");
    }

    private double WholeShape()
    {
        double shape = Parameter("shape", settings.Shape, 1, 1e6);
        if (double.IsInteger(shape))
            return shape;
        throw Refusal.Of(
            "distribution.shape", $"distribution.shape = {shape} must be a whole number for \"erlang\". Choose \"gamma\" for others.");
    }

    private double Parameter(string key, double? value, double least = double.MinValue, double greatest = double.MaxValue) =>
        Use(key, value) switch
        {
            null => throw Refusal.Of("distribution.kind", $"kind = {TomlLiteral.Of(kind)} needs distribution.{key}."),
            { } given when given < least || given > greatest =>
                throw Refusal.Of(
                    $"distribution.{key}",
                    $"distribution.{key} = {given} is out of range for {TomlLiteral.Of(kind)} ({least} to {greatest})."),
            { } given => given,
        };
}
