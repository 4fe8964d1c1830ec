namespace CovFlow.Models;

/// <summary>The full-sky spectra between the maps of a cone's tracers. Each pair of tracers is worked out once.</summary>
internal sealed class AngularPredictions
{
    private readonly Theory theory;
    private readonly Team team;
    private readonly int bins;
    private readonly ConeTheory[] cones;
    private readonly AngularTheory[] integrals;
    private readonly Dictionary<(int, int), double[][]?> models = [], tables = [];

    public AngularPredictions(Theory theory, IReadOnlyList<double> edges, int lmax, Team team)
    {
        (this.theory, this.team, bins) = (theory, team, edges.Count - 1);
        cones = [.. (theory.Tracers?.Each ?? [theory]).Select(each => each.Cone!)];
        integrals = [.. cones.Select(cone => new AngularTheory(cone.Survey, edges, theory.Box, lmax, cone.Reach, team))];
    }

    public double ObjectsASteradian((int Tracer, int Bin) map) => integrals[map.Tracer].ObjectsASteradian[map.Bin];

    /// <summary>That of the box's own modes; null where it is not known. The first map must not come after the second.</summary>
    public double[]? Model((int Tracer, int Bin) first, (int Tracer, int Bin) second) => Find(models, first, second, ModelsOf);

    /// <summary>That of the input spectrum, in the continuum and at rest.</summary>
    public double[]? Table((int Tracer, int Bin) first, (int Tracer, int Bin) second) => Find(tables, first, second, TablesOf);

    private double[]? Find(
        Dictionary<(int, int), double[][]?> known,
        (int Tracer, int Bin) first,
        (int Tracer, int Bin) second,
        Func<int, int, double[][]?> make)
    {
        if (!known.TryGetValue((first.Tracer, second.Tracer), out double[][]? spectra))
            known[(first.Tracer, second.Tracer)] = spectra = make(first.Tracer, second.Tracer);
        bool isAuto = first.Tracer == second.Tracer;
        return spectra?[isAuto ? Array.IndexOf(AngularTheory.Pairs(bins), (first.Bin, second.Bin)) : (first.Bin * bins) + second.Bin];
    }

    private double[][]? ModelsOf(int a, int b)
    {
        if (cones[a].Model is not { } model || cones[b].Model is null)
            return null;
        return a == b
            ? integrals[a].OnModes(model, cones[a].Velocities)
            : integrals[a].OnModes(cones[a], integrals[b], cones[b], Coherence(a, b));
    }

    private double[][]? TablesOf(int a, int b)
    {
        if (cones[a].Table is not { } first || cones[b].Table is not { } second)
            return null;
        return a == b ? integrals[a].InTheContinuum(first) : integrals[a].InTheContinuum(first, integrals[b], second);
    }

    /// <summary>
    /// The correlation coefficient of two densities in each shell, where they are strongest. It stands for the whole cone.
    /// </summary>
    private double[] Coherence(int a, int b)
    {
        double[] cross = Average(a, b), first = Average(a, a), second = Average(b, b);
        return [.. cross.Select((power, shell) => first[shell] * second[shell] > 0 ? power / Math.Sqrt(first[shell] * second[shell]) : 0)];

        double[] Average(int i, int j) => RadialBins.Average(theory.Tracers!.Between(i, j).GridPower, team);
    }
}
