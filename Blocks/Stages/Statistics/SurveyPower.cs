using System.Numerics.Tensors;

namespace CovFlow.Stages.Statistics;

/// <summary>
/// P₀, P₂ and P₄ of a survey's galaxies less α times its randoms (Feldman, Kaiser &amp; Peacock 1994), with the line of sight to one
/// end of each pair (Yamamoto et al. 2006): P_ℓ = (2ℓ + 1) ⟨Re F₀* F_ℓ⟩/I, less the shot noise for ℓ = 0.
/// </summary>
/// <remarks>α and I follow each realisation's own count. A cross-spectrum is the mean over the two choices of the end.</remarks>
/// <param name="bins">Those of the mesh's shells, as the user chose them.</param>
internal sealed class SurveyPower(IReadOnlyList<ISurveySample> samples, Shells bins, SurveyMesh mesh) : IBinnedSpectrum, IDisposable
{
    public const string Key = "survey_power";

    private readonly (int A, int B)[] pairs = AngularTheory.Pairs(samples.Count);
    private readonly SurveyField fields = new(mesh);
    private readonly HarmonicModes harmonics = new(mesh);
    private readonly GridLease fieldLease = new("survey's field", mesh.Padded), workLease = new("survey's second mesh", mesh.Padded);

    private readonly GridLease[][] poleLeases = [.. samples.Select(sample => PoleLeases(sample.Tracer, mesh.Box))];

    private Randoms? randoms;

    public string Name => Key;

    public Shells Shells => bins;

    public int Bins => pairs.Length * 3 * mesh.Shells.Count;

    public IReadOnlyList<Product> Inputs => [.. samples.Select(sample => sample.Tracer.Objects)];

    /// <summary>Is told α, I and the shot noise of the first tracer, for each realisation.</summary>
    public Action<double, double, double>? Report { get; init; }

    public void Reserve(WorkspacePlan plan)
    {
        plan.Use([fieldLease, workLease, .. poleLeases.SelectMany(leases => leases)]);
        plan.SharedBytes += samples.Count * fieldLease.Bytes;
        plan.SetUpBytes += workLease.Bytes;
    }

    public void Run(Realisation realisation)
    {
        Randoms expected = randoms ??= MakeRandoms(realisation.Team);
        Transformed[] tracers = [.. Enumerable.Range(0, samples.Count).Select(index => Transform(index, expected, realisation))];
        List<double> values = new(Bins);
        foreach (var (pair, (a, b)) in pairs.Index())
        {
            double norm = Math.Sqrt(tracers[a].Alpha * tracers[b].Alpha) * expected.Norms[pair];
            for (int pole = 0; pole < 3; pole++)
            {
                double[] power = Correlate(tracers[a], tracers[b], pole, realisation.Team);
                double noise = a == b && pole == 0 ? tracers[a].Noise : 0;
                values.AddRange(power.Select(value => ((((4 * pole) + 1) * value) - noise) / norm));
            }

            if (pair == 0)
                Report?.Invoke(tracers[0].Alpha, norm, tracers[0].Noise / norm);
        }

        realisation.Record(Name, [.. values]);
    }

    public StatisticLayout Describe(Theory? theory, Team team)
    {
        randoms ??= MakeRandoms(team);
        return new SurveyLayout(samples, mesh.Shells, theory, team).Describe();
    }

    public void Dispose() => Array.ForEach(randoms?.Fields ?? [], field => field.Dispose());

    private static GridLease[] PoleLeases(Tracer tracer, Box box) =>
        [.. Enumerable.Range(0, 3).Select(pole => new GridLease($"F{2 * pole} of {tracer.Name}", box))];

    private Randoms MakeRandoms(Team team)
    {
        using var work = new Grid<float>(mesh.Padded.Shape);
        Grid<float>[] grids = [.. samples.Select(_ => new Grid<float>(mesh.Padded.Shape))];
        var sums = new SurveySums[samples.Count];
        foreach (var (index, sample) in samples.Index())
            sums[index] = fields.Make(sink => sample.SendRandoms(mesh, sink, team), grids[index], work, team);
        double[] norms = [.. pairs.Select(pair => pair.A == pair.B ? sums[pair.A].Norm : Overlap(samples[pair.A], samples[pair.B]))];
        return new(grids, sums, norms);

        double Overlap(ISurveySample first, ISurveySample second)
        {
            double overlap = ((MockSample)first).OverlapWith(second.Density!, mesh, team);
            return overlap > 0 ? overlap : throw Refusal.Of(
                "tracers", $"{first.Tracer.Name} and {second.Tracer.Name} share no volume, and so have no cross-spectrum. Run them apart.");
        }
    }

    private Transformed Transform(int index, Randoms expected, Realisation realisation)
    {
        Team team = realisation.Team;
        Grid<float> field = fieldLease.In(realisation), mean = expected.Fields[index];
        SurveySums sums = fields.Make(sink => samples[index].SendGalaxies(realisation, sink), field, workLease.In(realisation), team);
        if (sums.Count == 0)
            throw new InputException($"Realisation {realisation.Index} has no objects to measure. Raise their density.");

        double alpha = sums.Count / expected.Sums[index].Count;
        team.ForRows(field.Shape, (x, y) =>
        {
            Span<float> row = field.Reals(x, y);
            TensorPrimitives.MultiplyAdd(mean.Reals(x, y), (float)-alpha, row, row);
        });
        Grid<float>[] poles = poleLeases[index].In(realisation);
        harmonics.Transform(field, poles, new Grid<float>(mesh.Box.Shape, realisation.Workspace.MemoryOf(workLease)), team);
        return new(poles, alpha, sums.Noise + (alpha * alpha * expected.Sums[index].Noise));
    }

    /// <summary>⟨Re F₀* F_ℓ⟩ in each shell.</summary>
    private double[] Correlate(Transformed first, Transformed second, int pole, Team team)
    {
        double[] power = Mean(first, second);
        return first == second ? power : [.. power.Zip(Mean(second, first), (one, other) => (one + other) / 2)];

        // The second scale takes out the volume that ShellPower multiplies by.
        double[] Mean(Transformed plain, Transformed weighted)
        {
            var monopole = new ModeGrid(plain.Poles[0], Scale: 1, ShotNoise: 0);
            var multipole = new ModeGrid(weighted.Poles[pole], Scale: 1 / mesh.Box.Volume, ShotNoise: 0);
            return ShellPower.Measure(monopole, multipole, mesh.Shells, multipoles: 1, team);
        }
    }

    /// <param name="Norms">I/α of each pair.</param>
    private sealed record Randoms(Grid<float>[] Fields, SurveySums[] Sums, double[] Norms);

    /// <param name="Noise">Σ w² of the galaxies, and α² times that of the randoms.</param>
    private sealed record Transformed(Grid<float>[] Poles, double Alpha, double Noise);
}
