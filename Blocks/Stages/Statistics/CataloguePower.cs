namespace CovFlow.Stages.Statistics;

/// <summary>The power spectrum of the objects, about their own mean density, less shot noise.</summary>
internal sealed class CataloguePower(ModesOf source, MeshScheme scheme) : IBinnedSpectrum
{
    public const string Key = "catalogue_power";

    private double[]? noiseShape;

    public string Name => Key;

    public Shells Shells => scheme.Shells;

    public int Bins => scheme.Shells.Count;

    /// <summary>The second tracer's modes, for a cross-spectrum. That has no shot noise.</summary>
    public ModesOf Other { get => field ?? source; init; }

    public IReadOnlyList<Product> Inputs => [.. new[] { source, Other }.Distinct()];

    public void Run(Realisation realisation)
    {
        noiseShape ??= scheme.Shells.Average(realisation.Team, scheme.NoiseShape());
        ModeGrid modes = realisation.Get(source);
        double[] power = ShellPower.Measure(modes, realisation.Get(Other), scheme.Shells, 1, realisation.Team);
        double noise = Other == source ? modes.ShotNoise : 0;
        realisation.Record(Name, [.. power.Zip(noiseShape, (total, shape) => total - (noise * shape))]);
    }

    public StatisticLayout Describe(Theory? theory, Team team)
    {
        Shells shells = scheme.Shells;
        OctantRowAction? own = theory?.ObjectPower(shells.Extent);
        bool spreadsDiffer = theory?.Cross is { } cross && cross.First.InterpolationOrder != cross.Second.InterpolationOrder;
        OctantRowAction? onMesh = theory is null || own is null || spreadsDiffer
            ? null
            : scheme.MeasuredPower(theory.GridPower, theory.InterpolationOrder);
        Column gaussian = theory is null || own is null
            ? Column.Unknown("variance_gaussian", Bins)
            : new("variance_gaussian", CovarianceTheory.GaussianVariance(shells, own, 1 / theory.Density, team));
        return new(
            Name,
            ShellColumns.Coordinates(shells, team),
            [
                ShellColumns.Average("expected", shells, own, team),
                ShellColumns.Average("table", shells, theory?.Table, team),
                ShellColumns.Average("expected_on_mesh", shells, onMesh, team),
                gaussian,
                .. ShellColumns.Edges(shells),
            ])
        {
            Arrays = own is null ? [] : [NamedArray.Diagonal("covariance_gaussian", gaussian.Values)],
            Notes =
            [
                $"Power spectrum of the objects, {source.Tracer?.NoiseNote}, with the assignment window divided out.",
                ShellColumns.Units,
                "expected is the objects' own spectrum; expected_on_mesh adds the aliases that the measuring mesh lets through.",
            ],
        };
    }
}
