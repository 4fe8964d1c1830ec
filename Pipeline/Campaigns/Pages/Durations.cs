using static System.FormattableString;

namespace CovFlow.Campaigns;

/// <summary>Times and rates as people read them.</summary>
internal static class Durations
{
    public static string InWords(TimeSpan time) => time.TotalSeconds switch
    {
        < 10 => Invariant($"{time.TotalSeconds:F1} s"),
        < 60 => $"{(int)time.TotalSeconds} s",
        < 3600 => $"{time.Minutes} min {time.Seconds} s",
        < 86400 => $"{time.Hours} h {time.Minutes} min",
        _ => $"{time.Days} d {time.Hours} h",
    };

    public static string OfRate(double rate) =>
        rate >= 0.1 ? Invariant($"{rate:0.#} a second") : $"{InWords(TimeSpan.FromSeconds(1 / rate))} each";
}
