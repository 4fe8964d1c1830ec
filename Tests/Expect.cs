using CovFlow.Sinks;

namespace CovFlow.Tests;

/// <summary>Assertions on numbers, messages and refusals. Statistical ones take their tolerance from the sampling error.</summary>
internal static class Expect
{
    /// <summary>A normal deviate passes this once in 150,000, which leaves room for some thousands of bins in the suite.</summary>
    public const double Sigmas = 4.5;

    public static void Close(double expected, double actual, double relative, string what = "") =>
        Assert.True(Math.Abs(actual - expected) <= relative * Math.Abs(expected),
            $"{what} {actual} is not within {relative} of {expected}: off by {(actual / expected) - 1:G3}.");

    public static void Close(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double relative)
    {
        Assert.Equal(expected.Count, actual.Count);
        for (int i = 0; i < expected.Count; i++)
            Close(expected[i], actual[i], relative, $"Bin {i}:");
    }

    public static void WithinErrors(double expected, double actual, double error, string what = "") =>
        Assert.True(
            Math.Abs(actual - expected) <= Sigmas * error, $"{what} {actual} is {(actual - expected) / error:F1} errors from {expected}.");

    /// <param name="leastPredicted">How many bins must have a prediction, where not all need.</param>
    public static void WithinErrors(
        IReadOnlyList<double> expected, StatisticEstimate estimate, Range? bins = null, int? leastPredicted = null)
    {
        var (first, count) = (bins ?? Range.All).GetOffsetAndLength(estimate.Bins);
        int[] predicted = [.. Enumerable.Range(first, count).Where(i => !double.IsNaN(expected[i]))];
        Assert.InRange(predicted.Length, leastPredicted ?? Math.Max(1, count), count);
        foreach (int i in predicted)
            WithinErrors(expected[i], estimate.Mean[i], estimate.Error[i], $"{estimate.Name}, bin {i}:");
    }

    public static void MeanAsExpected(CampaignOutcome outcome, string statistic, Range? bins = null, int? leastPredicted = null) =>
        WithinErrors(outcome.Expected[statistic], outcome.Estimates[statistic], bins, leastPredicted);

    public static void Mean(double expected, IReadOnlyCollection<double> samples, string what = "") =>
        WithinErrors(expected, samples.Average(),
            MathNet.Numerics.Statistics.Statistics.StandardDeviation(samples) / Math.Sqrt(samples.Count), what);

    public static void Refusal(Action action, params string[] words) => HasWords(Assert.Throws<InputException>(action).Message, words);

    public static async Task RefusalAsync(Func<Task> action, params string[] words) =>
        HasWords((await Assert.ThrowsAsync<InputException>(action)).Message, words);

    public static void Message(IEnumerable<CampaignMessage> messages, string words) =>
        Assert.Contains(messages, message => message.Text.Contains(words, StringComparison.Ordinal));

    public static void Warning(IEnumerable<CampaignMessage> messages, string words) =>
        Message(messages.Where(message => message.IsWarning), words);

    private static void HasWords(string message, string[] words) =>
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
}
