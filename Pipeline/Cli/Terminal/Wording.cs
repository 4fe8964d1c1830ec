namespace CovFlow.Cli;

/// <summary>Figures and messages as the terminal shows them.</summary>
internal static class Wording
{
    public static string Of(CampaignMessage message) => Printable(message.IsWarning ? $"Warning: {message.Text}" : message.Text);

    public static string Of(SetUpProgress progress) => Printable($"Setting up: {progress.Task}, {(int)(100 * progress.Share)}%");

    /// <summary>Such as "120/1000 realisations, 8.5 a second, 1 min 43 s left".</summary>
    public static string OfProgress(long completed, long total, double rate, TimeSpan? timeLeft) =>
        $"{completed}/{total} realisations"
        + (rate > 0 ? $", {Durations.OfRate(rate)}" : "")
        + (completed < total && timeLeft is { } left ? $", {Durations.InWords(left)} left" : "");

    /// <summary>Users' text with its control characters blanked, so that it cannot steer the terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter));
}
