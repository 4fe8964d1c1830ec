namespace CovFlow.Stages.Statistics;

/// <summary>The summary columns that statistics in shells of k have in common.</summary>
internal static class ShellColumns
{
    public const string Units = "k is a shell's mean wavenumber in h/Mpc; modes counts both k and -k; power is in (Mpc/h)^3.";

    public static Column[] Coordinates(Shells shells, Team team) => [new("k", shells.Wavenumbers(team)), new("modes", shells.Modes(team))];

    /// <summary>The average of a function over each shell, or NaN where there is no such function.</summary>
    public static Column Average(string name, Shells shells, OctantRowAction? function, Team team) =>
        function is null ? Column.Unknown(name, shells.Count) : new(name, shells.Average(team, function));
}
