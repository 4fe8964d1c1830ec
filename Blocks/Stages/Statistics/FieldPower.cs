namespace CovFlow.Stages.Statistics;

/// <summary>The power spectrum of the field on its grid.</summary>
/// <param name="predictTrispectrum">Whether to predict the whole tree-level covariance, which takes four transforms a shell.</param>
internal sealed class FieldPower(Shells shells, bool predictTrispectrum = false) : IBinnedSpectrum
{
    public const string Key = "field_power";

    public string Name => Key;

    public Shells Shells => shells;

    public int Bins => shells.Count;

    public IReadOnlyList<Product> Inputs => [ModesOf.Field(shells.Box)];

    public void Reserve(WorkspacePlan plan) => plan.SetUpBytes += predictTrispectrum ? Octant.BytesFor(shells.Box.Shape) : 0;

    public void Run(Realisation realisation) =>
        realisation.Record(Name, ShellPower.Measure(realisation.Get(ModesOf.Field(shells.Box)), shells, realisation.Team));

    public StatisticLayout Describe(Theory? theory, Team team)
    {
        NamedArray[] covariances = theory is null ? [] : [.. Covariances(theory, team)];
        return new(
            Name,
            ShellColumns.Coordinates(shells, team),
            [
                ShellColumns.Average("expected", shells, theory is null ? null : theory.FieldPower, team),
                ShellColumns.Average("table", shells, theory?.Table, team),
                .. covariances.Select(matrix => matrix.Variances()),
                .. ShellColumns.Edges(shells),
            ])
        {
            Notes = ["Power spectrum of the field on its grid.", ShellColumns.Units],
            Arrays = covariances,
        };
    }

    private IEnumerable<NamedArray> Covariances(Theory theory, Team team)
    {
        double[] variance = CovarianceTheory.GaussianVariance(shells, theory.FieldPower, 0, team);
        var gaussian = NamedArray.Diagonal("covariance_gaussian", variance);
        yield return gaussian;
        yield return NamedArray.Diagonal(
            "covariance_eq17", [.. variance.Zip(CovarianceTheory.DiagonalTrispectrum(theory.Field, shells, team), (a, b) => a + b)]);
        if (predictTrispectrum)
            yield return NamedArray.Square(
                "covariance_tree", [.. gaussian.Values.Zip(CovarianceTheory.TreeTrispectrum(theory.Field, shells, team), (a, b) => a + b)]);
    }
}
