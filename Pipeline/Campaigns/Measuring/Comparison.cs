namespace CovFlow.Campaigns;

/// <summary>The cross-spectrum of two fields or catalogues, with their correlation coefficient and transfer function.</summary>
internal static class Comparison
{
    public const string Key = "cross_power";

    /// <param name="first">
    /// A realisation whose one statistic, its power spectrum, has been measured; <paramref name="second"/> likewise.
    /// </param>
    public static (StatisticLayout Layout, double[] Cross) Of(Realisation first, Realisation second, Shells shells)
    {
        Team team = first.Team;
        double[] cross = ShellPower.Measure(first.Modes, second.Modes, shells, 1, team);
        double[][] signals = [.. ((Realisation[])[first, second]).Select(each => each.ToResult().Values.Single().Value.ToArray())];
        double[] correlation =
        [
            .. cross.Zip(ShellPower.Measure(first.Modes, shells, team), ShellPower.Measure(second.Modes, shells, team))
                .Select(bin => bin.First / Math.Sqrt(bin.Second * bin.Third)),
        ];
        Column[] columns =
        [
            Column.Unknown("expected", shells.Count), new("power_a", signals[0]), new("power_b", signals[1]),
            new("correlation", correlation),
            new("transfer", [.. signals[0].Zip(signals[1], (a, b) => Math.Sqrt(a / b))]),
        ];
        string[] notes =
        [
            "mean is the cross-spectrum, with no shot noise subtracted: the objects of the two files are taken to be different ones.",
            "power_a and power_b are less shot noise, and transfer is sqrt(power_a/power_b). correlation is over the root of the two powers with their noise.",
            ShellColumns.Units,
        ];
        return (new(Key, ShellColumns.Coordinates(shells, team), columns) { Notes = notes }, cross);
    }
}
