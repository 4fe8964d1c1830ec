namespace CovFlow.Campaigns;

/// <summary>The cross-spectrum of two fields or catalogues, with their correlation coefficient and transfer function.</summary>
internal static class Comparison
{
    public const string Key = "cross_power";

    /// <param name="first">A file whose one statistic is its power spectrum; <paramref name="second"/> likewise.</param>
    public static (StatisticLayout Layout, double[] Cross) Of(MeasuredFile first, MeasuredFile second, Team team)
    {
        Shells shells = first.Shells;
        Realisation a = first.Measure(team), b = second.Measure(team);
        ModeGrid modesOfA = a.Get(first.Modes), modesOfB = b.Get(second.Modes);
        double[] cross = ShellPower.Measure(modesOfA, modesOfB, shells, 1, team);
        double[] totalOfA = ShellPower.Measure(modesOfA, shells, team), totalOfB = ShellPower.Measure(modesOfB, shells, team);
        double[] correlation = [.. cross.Select((power, shell) => power / Math.Sqrt(totalOfA[shell] * totalOfB[shell]))];
        double[][] signals = [a.ToResult().Values.Single().Value.ToArray(), b.ToResult().Values.Single().Value.ToArray()];
        Column[] columns =
        [
            Column.Unknown("expected", shells.Count), new("power_a", signals[0]), new("power_b", signals[1]),
            new("correlation", correlation),
            new("transfer", [.. signals[0].Zip(signals[1], (powerOfA, powerOfB) => Math.Sqrt(powerOfA / powerOfB))]),
            .. ShellColumns.Edges(shells),
        ];
        string[] notes =
        [
            "mean is the cross-spectrum, with no shot noise subtracted: the objects of the two files are taken to be different ones.",
            "power_a and power_b are less shot noise, and transfer is sqrt(power_a/power_b). "
                + "correlation is over the root of the two powers with their noise.",
            ShellColumns.Units,
        ];
        return (new(Key, ShellColumns.Coordinates(shells, team), columns) { Notes = notes }, cross);
    }
}
