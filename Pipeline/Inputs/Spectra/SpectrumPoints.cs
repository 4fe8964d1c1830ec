using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>Checks pairs of k and P, and puts them in ascending order.</summary>
internal static class SpectrumPoints
{
    /// <summary>The fewest points that fix a cubic.</summary>
    public const int MinCount = 4;

    public static (double[] K, double[] Power) Check(string path, TableSeries k, TableSeries power, List<string> notes)
    {
        for (int i = 0; i < k.Values.Length; i++)
            CheckPoint(k, power, i);
        bool IsRepeat(int i) => i > 0 && k.Values[i] == k.Values[i - 1] && power.Values[i] == power.Values[i - 1];
        int[] all = [.. Enumerable.Range(0, k.Values.Length)], distinct = [.. all.Where(i => !IsRepeat(i))];
        if (distinct.Length < all.Length)
            notes.Add(
                $"{k.Where(all.First(IsRepeat))}: the row repeats the one before. {all.Length - distinct.Length} such were left out.");
        (k, power) = (k.Take(distinct), power.Take(distinct));
        bool descends = CheckOrder(k, "k");
        if (descends)
            notes.Add($"{path}: k descends, so the order was reversed.");
        if (Array.IndexOf(k.Values, 0) is >= 0 and int zero)
            notes.Add($"{k.Where(zero)}: the point at k = 0 was left out.");

        int[] kept = [.. Enumerable.Range(0, k.Values.Length).Where(i => k.Values[i] > 0)];
        if (kept.Length < MinCount)
            throw new InputException($"{path}: a spectrum needs at least {MinCount} points with k > 0, and this has {kept.Length}.");
        if (descends)
            Array.Reverse(kept);
        return ([.. kept.Select(i => k.Values[i])], [.. kept.Select(i => power.Values[i])]);
    }

    /// <summary>Refuses values that repeat or turn back, and says whether they descend.</summary>
    public static bool CheckOrder(TableSeries series, string name)
    {
        double[] values = series.Values;

        // By majority, so that a stray first or last value is the one that is blamed.
        bool descends = values.Zip(values.Skip(1), (before, after) => after.CompareTo(before)).Sum() < 0;
        for (int i = 1; i < values.Length; i++)
        {
            if (values[i] == values[i - 1])
                throw new InputException(
                    Invariant($"{series.Where(i)}: {name} = {values[i]} is repeated. Remove one, or write more digits."));
            bool falls = values[i] < values[i - 1];
            if (falls != descends)
            {
                throw new InputException(
                    Invariant($"{series.Where(i)}: {name} = {values[i]} follows {values[i - 1]}, which is out of order. ")
                    + $"Sort by {name}, and keep one spectrum a file.");
            }
        }
        return descends;
    }

    private static void CheckPoint(TableSeries wavenumbers, TableSeries powers, int index)
    {
        (double k, double power) = (wavenumbers.Values[index], powers.Values[index]);
        if (!double.IsFinite(k) || k < 0)
            throw new InputException(
                Invariant($"{wavenumbers.Where(index)}: k = {k}. A wavenumber must be finite, and cannot be negative."));

        string? fault = k == 0 ? null
            : !double.IsFinite(power) ? "A power spectrum must be finite. Remove the point."
            : power < 0 ? "A power spectrum cannot be negative."
            : power == 0 ? "The table is interpolated in ln P, so P must be above zero. Remove the point."
            : null;
        if (fault is not null)
            throw new InputException(Invariant($"{powers.Where(index)}: P = {power} at k = {k}. {fault}"));
    }
}
