namespace CovFlow.Stages.Statistics;

/// <summary>The summary columns that statistics in shells of k have in common.</summary>
internal static class ShellColumns
{
    public const string Units = "k is a shell's mean wavenumber in h/Mpc; modes counts both k and -k; power is in (Mpc/h)^3.";

    public static Column[] Coordinates(Shells shells, Team team) => [new("k", shells.Wavenumbers(team)), new("modes", shells.Modes(team))];

    /// <summary>The last columns where the user chose the bins: their edges, repeated for each block of the statistic.</summary>
    public static Column[] Edges(Shells shells, int blocks = 1)
    {
        if (!shells.AreChosen)
            return [];
        (double Low, double High)[] edges = [.. Enumerable.Repeat(shells.Edges, blocks).SelectMany(block => block)];
        return [new("k_low", [.. edges.Select(edge => edge.Low)]), new("k_high", [.. edges.Select(edge => edge.High)])];
    }

    /// <summary>The average of a function over each shell, or NaN where there is no such function.</summary>
    public static Column Average(string name, Shells shells, OctantRowAction? function, Team team) =>
        function is null ? Column.Unknown(name, shells.Count) : new(name, shells.Average(team, function));
}
