using MathNet.Numerics.Interpolation;

namespace CovFlow.Mocks;

/// <summary>A multipole, ℓ = 0, 2 or 4, of a power spectrum at any k.</summary>
internal delegate double Multipole(int ell, double k);

/// <summary>Measures the mean multipoles that some parameters give, in boxes with the campaign's cells and scheme.</summary>
/// <remarks>
/// The boxes have fixed amplitudes and come in opposite pairs, and are the same for all parameters, so their mean has little noise and
/// changes smoothly.
/// </remarks>
internal sealed class GalaxyBoxes : IDisposable
{
    /// <summary>In h/Mpc. Below this, boxes have few modes, and Kaiser's formula takes out the unevenness of those.</summary>
    private const double LinearScale = 0.1;

    private readonly GridSpectrum spectrum;
    private readonly BiasHistory history;
    private readonly Team team;
    private readonly int count;
    private readonly double growthRate;
    private readonly Octant power;
    private readonly ModeAmplitudes amplitudes;
    private readonly Shells shells;
    private readonly Pending<Population> population = new();
    private readonly ModesOf modes;
    private readonly SideRun run;

    /// <param name="history">The boxes are at its pivot, and parameters are those that hold there.</param>
    public GalaxyBoxes(LagrangianModel matter, BiasHistory history, int size, int pairs, bool inRedshiftSpace, Team team)
    {
        (this.team, this.history, count) = (team, history, 2 * pairs);
        LinearField linear = matter.Linear.At(history.Epoch);
        spectrum = linear.Input.Spectrum.OnCells(size);
        growthRate = inRedshiftSpace ? linear.Growth.Rate(linear.Input.Redshift) : 0;
        power = spectrum.OnGrid(0, team);
        amplitudes = new ModeAmplitudes(power, Box.Volume, team);
        shells = new Shells(Box);

        GridLease density = new("density of galaxies", Box);
        double? hubbleRate = inRedshiftSpace ? linear.Cosmology.ComovingHubbleRate(linear.Input.Redshift) : null;
        var measure = new ObjectModes(Tracer.Only, new MeshScheme(shells, Order: 4, Interlaced: true), hubbleRate);
        IStep[] steps =
        [
            new DrawModes(Motion.LinearModes(Box), new GaussianModes(amplitudes, fixedAmplitude: true, paired: true)),
            .. matter.MoversFor(Box, Box.Variance(power, team), new(linear.Speed) { IsInterpolated = true, AlongZOnly = true }),
            new InitialDensity(density, population),
            new WeightedPoints(Tracer.Only, density),
            new MoveWithMatter(Tracer.Only, population),
            measure,
        ];
        modes = measure.Product;
        run = new SideRun(Box, steps, team, modes);
    }

    public Box Box => spectrum.Box;

    /// <summary>b_L(k) as these boxes would have it.</summary>
    public Func<double, double> LagrangianBiasOf(GalaxyParameters parameters) => parameters.LagrangianBiasFor(Box, power, team);

    public Multipole Measure(GalaxyParameters parameters)
    {
        using var filter = new GalaxyFilter(Box, power, LagrangianBiasOf(parameters), team);
        GalaxyParameters given = parameters.Times(1 / history.Bias(history.Pivot));
        Func<double, double> gain = history.GainOf(given);
        double strongest = given.ScaleK.Count > 0 ? history.RangeOf(gain).Greatest / gain(history.Pivot) : 1;
        population.Value = new Population(filter, parameters, strongest) { Dilution = 1 / strongest };
        double[] mean = new double[3 * shells.Count];
        for (int index = 0; index < count; index++)
        {
            ModeGrid grid = run.Make(index).Get(modes);
            foreach (var (bin, value) in ShellPower.Measure(grid, grid, shells, multipoles: 3, team).Index())
                mean[bin] += (value - (bin < shells.Count ? grid.ShotNoise : 0)) / count;
        }

        return Interpolated(mean, parameters.Bias, growthRate * parameters.VelocityBias);
    }

    public void Dispose()
    {
        run.Dispose();
        amplitudes.Dispose();
        power.Dispose();
    }

    /// <summary>Kaiser's multipoles, and what the shells have beyond Kaiser's formula on their own modes.</summary>
    private Multipole Interpolated(double[] measured, double bias, double f)
    {
        double[] k = shells.Wavenumbers(team);
        Func<double, double> linear = spectrum is IsotropicSpectrum table
            ? table.Spectrum.At
            : LinearSpline.InterpolateSorted(k, shells.Average(team, power)).Interpolate;
        var excess = new LinearSpline[3];
        for (int pole = 0; pole < 3; pole++)
        {
            double[] kaiser = shells.Average(team, (x, z, row) =>
            {
                for (int y = 0; y < row.Length; y++)
                {
                    double muSquared = Box.MuSquared(x, y, z), amplitude = bias + (f * muSquared);
                    double faded = power[x, y, z] * Fade(Box.Wavenumber(x, y, z));
                    row[y] = amplitude * amplitude * faded * Multipoles.Weight(2 * pole, muSquared);
                }
            });
            double[] beyondKaiser = [.. kaiser.Select((value, shell) => measured[(pole * k.Length) + shell] - value)];
            excess[pole] = LinearSpline.InterpolateSorted(k, beyondKaiser);
        }

        return (ell, at) =>
            (Kaiser.Factor(ell, bias, f) * linear(at) * Fade(at)) + excess[ell / 2].Interpolate(Math.Clamp(at, k[0], k[^1]));

        static double Fade(double at) => Math.Exp(-at * at / (LinearScale * LinearScale));
    }
}
