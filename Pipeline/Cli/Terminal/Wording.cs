namespace CovFlow.Cli;

/// <summary>Figures and messages as the terminal shows them.</summary>
internal static class Wording
{
    public static string Of(CampaignMessage message) => Printable(message.IsWarning ? $"Warning: {message.Text}" : message.Text);

    public static string Of(TimeSpan time) => time.TotalSeconds switch
    {
        < 10 => $"{time.TotalSeconds:F1} s",
        < 60 => $"{(int)time.TotalSeconds} s",
        < 3600 => $"{time.Minutes} min {time.Seconds} s",
        < 86400 => $"{time.Hours} h {time.Minutes} min",
        _ => $"{time.Days} d {time.Hours} h",
    };

    /// <summary>Such as "120/1000 realisations, 8.5 a second, 1 min 43 s left".</summary>
    public static string OfProgress(long completed, long total, double rate, TimeSpan? timeLeft) =>
        $"{completed}/{total} realisations"
        + (rate >= 0.1 ? $", {rate:0.#} a second" : rate > 0 ? $", {Of(TimeSpan.FromSeconds(1 / rate))} each" : "")
        + (completed < total && timeLeft is { } left ? $", {Of(left)} left" : "");

    /// <summary>Users' text with its control characters blanked, so that it cannot steer the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter));
}
