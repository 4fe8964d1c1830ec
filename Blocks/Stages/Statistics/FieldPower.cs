namespace CovFlow.Stages.Statistics;

/// <summary>The power spectrum of the field on its grid.</summary>
internal sealed class FieldPower(Shells shells) : IStatistic
{
    public const string Key = "field_power";

    public string Name => Key;

    public int Bins => shells.Count;

    public void Run(Realisation realisation) => realisation.Record(Name, ShellPower.Measure(realisation.Modes, shells, realisation.Team));

    public StatisticLayout Describe(Theory? theory, Team team) => new(
        Name,
        ShellColumns.Coordinates(shells, team),
        [
            ShellColumns.Average("expected", shells, theory is null ? null : theory.FieldPower, team),
            ShellColumns.Average("table", shells, theory?.Table, team),
        ])
    {
        Notes = ["Power spectrum of the field on its grid.", ShellColumns.Units],
    };
}
