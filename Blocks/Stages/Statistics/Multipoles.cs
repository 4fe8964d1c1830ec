namespace CovFlow.Stages.Statistics;

/// <summary>P₀, P₂ and P₄ of the objects about the z axis: (2ℓ + 1) ⟨P(k) L_ℓ(μ)⟩ over each shell's own modes, less shot noise.</summary>
internal sealed class Multipoles(ModesOf source, MeshScheme scheme) : IBinnedSpectrum
{
    public const string Key = "multipoles";

    /// <summary>A fit reads it in a summary. A user's positions never get it, as they may be in redshift space already.</summary>
    public const string RealSpaceNote = "The objects are in real space.";

    private double[]? noiseShape;

    public string Name => Key;

    public Shells Shells => scheme.Shells;

    public int Bins => 3 * scheme.Shells.Count;

    /// <summary>The second tracer's modes, for a cross-spectrum. That has no shot noise.</summary>
    public ModesOf Other { get => field ?? source; init; }

    public IReadOnlyList<Product> Inputs => [.. new[] { source, Other }.Distinct()];

    /// <summary>(2ℓ + 1) L_ℓ(μ) for ℓ = 0, 2 or 4.</summary>
    public static double Weight(int ell, double muSquared) => ell switch
    {
        0 => 1,
        2 => (7.5 * muSquared) - 2.5,
        _ => (((39.375 * muSquared) - 33.75) * muSquared) + 3.375,
    };

    public void Run(Realisation realisation)
    {
        noiseShape ??= Average(scheme.NoiseShape(), realisation.Team);
        ModeGrid modes = realisation.Get(source);
        double noise = Other == source ? modes.ShotNoise : 0;
        double[] power = ShellPower.Measure(modes, realisation.Get(Other), scheme.Shells, multipoles: 3, realisation.Team);
        realisation.Record(Name, [.. power.Zip(noiseShape, (total, shape) => total - (noise * shape))]);
    }

    public StatisticLayout Describe(Theory? theory, Team team)
    {
        int extent = scheme.Shells.Extent;
        Column[] coordinates =
        [
            .. ShellColumns.Coordinates(scheme.Shells, team)
                .Select(column => column with { Values = [.. column.Values, .. column.Values, .. column.Values] }),
        ];
        Column model = Of("streaming", theory?.ObservedPower(extent));
        double greatestK = theory?.RedshiftSpace?.GreatestK ?? double.PositiveInfinity;
        double[] expected = [.. model.Values.Zip(coordinates[0].Values, (power, k) => k > greatestK ? double.NaN : power)];
        return new(
            Name,
            [.. coordinates, new("ell", [.. Enumerable.Range(0, Bins).Select(bin => 2.0 * (bin / scheme.Shells.Count))])],
            [
                new("expected", expected), Of("table", theory?.Table), Of("kaiser", theory?.RedshiftSpace?.Kaiser), model,
                .. ShellColumns.Edges(Shells, blocks: 3),
            ])
        {
            Notes =
            [
                "Multipoles of the objects' power about the z axis, in redshift space if they have velocities: "
                    + "all of ell = 0, then 2, then 4.",
                ShellColumns.Units,
                .. theory is not null && source.Space == Space.Real ? [RealSpaceNote] : (string[])[],
            ],
        };

        Column Of(string name, OctantRowAction? power) => power is null ? Column.Unknown(name, Bins) : new(name, Average(power, team));
    }

    private double[] Average(OctantRowAction power, Team team) =>
        [.. Average(power, ell: 0, team), .. Average(power, ell: 2, team), .. Average(power, ell: 4, team)];

    private double[] Average(OctantRowAction power, int ell, Team team) => scheme.Shells.Average(team, (x, z, row) =>
    {
        power(x, z, row);
        for (int y = 0; y < row.Length; y++)
            row[y] *= Weight(ell, scheme.Box.MuSquared(x, y, z));
    });
}
