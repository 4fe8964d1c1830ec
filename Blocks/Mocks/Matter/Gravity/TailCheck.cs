using MathNet.Numerics.Integration;
using MathNet.Numerics.Statistics;

namespace CovFlow.Mocks;

/// <summary>Warns when the mocks' variance in broad bands of k is far from what gravity gives.</summary>
/// <param name="Linear">The linear spectrum of the matter at the campaign's redshift.</param>
/// <param name="IsTransformed">False for a perturbative scheme, whose variance is taken to be Gaussian.</param>
/// <param name="Remedy">The setting that would do better.</param>
internal sealed record TailCheck(PowerSpectrum Linear, bool IsTransformed, string Remedy)
{
    /// <summary>Gravity adds about this many times ∫ P² d³k/(2π)³ to V Var(P)/P², as the particle-mesh solver shows.</summary>
    private const double GravityCoupling = 12;

    private const double TolerableRatio = 2, NegligibleKurtosis = 1;
    private const int ProbeSize = 32, Probes = 128, ShellsABand = 2;

    public void AddTo(Recipe recipe) => recipe.Later(setUp =>
    {
        foreach (var (low, high, ratio) in Ratios(setUp.Theory, setUp.Team))
        {
            if (ratio is < TolerableRatio and > 1 / TolerableRatio)
            {
                setUp.Figures["checked_k"] = high;
                continue;
            }

            double k = low > 0 ? low : high / 2;
            setUp.Figures["trusted_k"] = k;
            var (weight, factor) = ratio > 1 ? ("heavier", "over twice") : ("lighter", "under half");
            FormattableString effect = $"from about k = {k:G2} h/Mpc their variance in broad bands is {factor} a real universe's";
            setUp.Messages.Add(CampaignMessage.Warning(
                $"The mocks' tail is {weight} than gravity's: {effect}. For a covariance there, {Remedy}."));
            return;
        }
    });

    /// <summary>V Var(P)/P² of each band, over small boxes of the same cells, spectrum and transform.</summary>
    private static double[] Probe(FieldModel model, Shells shells, int bands, Team team)
    {
        Box box = shells.Box;
        double[] radial = RadialBins.Average(model.GaussianPower, team);
        double stretch = box.Fundamental / model.Box.Fundamental;
        using Octant power = new SampledSpectrum(box, (x, y, z) => x + y + z == 0 ? 0 : radial[IndexOf(x, y, z)]).OnGrid(0, team);
        power.Scale(model.Map.GaussianVariance / box.Variance(power, team), team);
        using var amplitudes = new ModeAmplitudes(power, box.Volume, team);
        var field = GridLease.Field(box);
        IStep[] steps =
        [
            new DrawModes(field, new GaussianModes(amplitudes)),
            new InverseTransform(field),
            new LocalTransform(field, LocalTransform.KernelOf(model.Map)),
            new FieldModes(shells),
        ];
        using var run = new SideRun(box, steps, team, ModesOf.Field(box));
        double[][] samples = [.. Enumerable.Range(0, Probes).Select(MeasurePower)];
        double[] weights = [.. shells.Modes(team).Select((modes, shell) => modes / samples.Average(sample => sample[shell]))];
        return [.. Enumerable.Range(0, bands).Select(RelativeVariance)];

        double[] MeasurePower(int index) => ShellPower.Measure(run.Make(index).Get(ModesOf.Field(box)), shells, team);

        int IndexOf(int x, int y, int z) => Math.Min(radial.Length - 1, (int)Math.Round(stretch * Math.Sqrt(box.Square(x, y, z))));

        double RelativeVariance(int band)
        {
            IEnumerable<int> members = Enumerable.Range(band * ShellsABand, ShellsABand);
            var (mean, variance) = samples.Select(sample => members.Sum(shell => weights[shell] * sample[shell])).MeanVariance();
            return box.Volume * variance / (mean * mean);
        }
    }

    /// <summary>The mocks' variance over gravity's, in bands out to the Nyquist frequency, with the objects' shot noise in both.</summary>
    private IEnumerable<(double Low, double High, double Ratio)> Ratios(Theory theory, Team team)
    {
        FieldModel model = theory.Field;
        int size = Math.Min(ProbeSize, model.Box.Shape.Longest);
        var shells = new Shells(new Box(size, size * model.Box.Spacing));
        int bands = shells.Count / ShellsABand;
        double[] radial = RadialBins.Average(model.FieldPower, team);
        bool isProbed = IsTransformed && Math.Abs(model.Map.Moments.ExcessKurtosis) > NegligibleKurtosis;
        double[]? measured = isProbed ? Probe(model, shells, bands, team) : null;
        for (int band = 0; band < bands; band++)
        {
            double low = band == 0 ? 0 : ((band * ShellsABand) + 0.5) * shells.Box.Fundamental;
            double high = (((band + 1) * ShellsABand) + 0.5) * shells.Box.Fundamental, middle = (low + high) / 2;
            double gaussian = 2 * shells.Box.Volume / shells.Modes(team).Skip(band * ShellsABand).Take(ShellsABand).Sum();
            double noise = theory is { InterpolationOrder: > 0, Density: > 0 } ? 1 / (theory.Density * PowerAt(middle)) : 0;
            double fromNoise = gaussian * noise * (2 + noise);
            double gravity = GravityCoupling * SimpsonRule.IntegrateComposite(SquaredMatterPower, middle / 200, middle, 64);
            yield return (low, high, ((measured?[band] ?? gaussian) + fromNoise) / (gaussian + gravity + fromNoise));
        }

        double PowerAt(double k) => radial[Math.Clamp((int)Math.Round(k / model.Box.Fundamental), 1, radial.Length - 1)];

        // A spectrum that is weaker than the cosmology's is taken as the matter's, and a stronger one as biased.
        double SquaredMatterPower(double k) => Math.Pow(k * Math.Min(Linear.At(k), PowerAt(k)) / Math.PI, 2) / 2;
    }
}
