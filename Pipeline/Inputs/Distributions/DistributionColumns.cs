using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>What the header of a distribution's table says: which columns hold what, and of which variable.</summary>
/// <param name="Value">The values, or the lower edges of their bins.</param>
/// <param name="High">The upper edges of the bins.</param>
internal sealed partial record DistributionColumns(int Value, int? High, int Probability, TableForm? Form, DensityVariable? Variable)
{
    public static bool IsKnown(Heading heading) => IsAxis(heading) || IsProbability(heading);

    public static bool IsAxis(Heading heading) => IsValue(heading) || LowEdge().IsMatch(heading.Key);

    /// <summary>Null where the header does not tell values from probabilities.</summary>
    public static DistributionColumns? Of(NamedTable table, string? choice, TableForm? form)
    {
        int[] probabilities = choice is null ? table.Where(IsProbability) : [table.Choose(choice)];
        int[] values = [.. table.Where(IsValue).Except(probabilities)];
        (int? low, int? high) = (table.Find(LowEdge()), table.Find(HighEdge()));
        bool isBinned = low is not null && high is not null;

        // "density" is the probability's if another column has the values.
        if (probabilities.Length == 0 && (isBinned || values.Length > 1))
            probabilities = table.Where(heading => heading.Key == "density");
        if (probabilities.Length == 0 && values is [0] && table.Columns.Length == 2)
            return new(0, null, 1, null, VariableOf(table.Headings[0]));
        if (probabilities.Length == 0)
            return null;

        bool wantsCumulative = form != TableForm.Pdf;
        int probability = probabilities.FirstOrDefault(
            column => form is not null && IsCumulative(table.Headings[column]) == wantsCumulative, probabilities[0]);
        if ((isBinned ? low : ValueBeside(probability)) is not { } value || value == probability)
            return null;
        TableForm? named = FormOf(table.Headings[probability], isBinned);
        return new(value, isBinned ? high : null, probability, named, VariableOf(table.Headings[value]));

        int? ValueBeside(int taken)
        {
            if (values.Except([taken]).ToArray() is [var first, ..])
                return first;
            if (table.Columns.Length == 2)
                return 1 - taken;
            return probabilities.Contains(0) ? null : 0;
        }
    }

    public static bool IsCumulative(Heading heading) => Cumulative().IsMatch(heading.Key);

    /// <summary>Whether a bin's value is its share, as against a density.</summary>
    public static bool IsShare(Heading heading) => Share().IsMatch(heading.Key);

    private static bool IsValue(Heading heading) => Variables().IsMatch(heading.Key);

    private static bool IsProbability(Heading heading) =>
        !heading.IsError && (IsCumulative(heading) || IsShare(heading) || Density().IsMatch(heading.Key));

    /// <summary>A bare "p" before its values is a probability as often as a density, which only the numbers tell.</summary>
    private static TableForm? FormOf(Heading probability, bool isBinned)
    {
        if (IsCumulative(probability))
            return TableForm.Cdf;
        return isBinned || probability.Key.StartsWith("pdf", StringComparison.Ordinal) ? TableForm.Pdf : null;
    }

    private static DensityVariable? VariableOf(Heading heading) => heading switch
    {
        { IsLogarithm: true } => heading.IsNatural ? DensityVariable.LogDensity : DensityVariable.Log10Density,
        { Key: ['r', 'h', 'o', ..] or "density" or "1delta" or "delta1" or "oneplusdelta" } => DensityVariable.Density,
        _ => null,
    };

    [GeneratedRegex("^(1?delta1?|oneplusdelta|rho.*|(over)?density|contrast|value|x|quantile)$")]
    private static partial Regex Variables();

    [GeneratedRegex("^(cdf.*|cum.*)$")]
    private static partial Regex Cumulative();

    [GeneratedRegex("^(counts?|n|ncells|freq(uency)?|fraction|share|prob|probability)$")]
    private static partial Regex Share();

    [GeneratedRegex("^(pdf.*|p|p(of)?(1?delta|x|rho|ln.*|log.*)|dpd.*|prob(ability)?density|mean)$")]
    private static partial Regex Density();

    [GeneratedRegex("^(1?delta|x|rho|bin)?(min|lo|low|lower|left)(edge)?$")]
    private static partial Regex LowEdge();

    [GeneratedRegex("^(1?delta|x|rho|bin)?(max|hi|high|upper|right)(edge)?$")]
    private static partial Regex HighEdge();
}
