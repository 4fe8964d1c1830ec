namespace CovFlow.Mocks;

/// <summary>Small particle-mesh runs, which show how far gravity takes the density from a Gaussian on one scale.</summary>
/// <param name="Linear">The linear spectrum at the redshift.</param>
/// <param name="Radius">That of the Gaussian which the density is smoothed with.</param>
internal sealed record PilotRun(Cosmology Cosmology, PowerSpectrum Linear, double Redshift, double Radius)
{
    /// <summary>The kurtosis comes from a few rare clusters. This many runs give it to about 5% at z = 0.</summary>
    public const int Runs = 96;

    private const int Size = 64;

    /// <summary>With this spacing the Gaussian has fallen to 4% at the particles' Nyquist frequency.</summary>
    private const double SpacingOverRadius = 1.25;

    public Box Box => new(Size, Size * SpacingOverRadius * Radius);

    /// <summary>The middle of the band whose variance is measured: the scale of the smoothing.</summary>
    public double BandK => 1 / Radius;

    public static long Bytes => (9 * Grid<float>.BytesFor(Size)) + (3 * Grid<float>.BytesFor(GravitatingLattice.UsualRefinement * Size));

    /// <summary>Every number that the result depends on.</summary>
    public IEnumerable<double> Fingerprint =>
    [
        Cosmology.OmegaM, Cosmology.W0, Cosmology.Wa, Redshift, Radius,
        .. Enumerable.Range(1, Size).Select(mode => Linear.At(mode * Box.Fundamental)),
    ];

    /// <param name="greatestK">Where the smoothing is cut off.</param>
    /// <param name="smoothing">The campaign's own, R in P exp(−k²R²).</param>
    /// <param name="progress">Is told the share of the runs that is done.</param>
    public TailMeasures Measure(double greatestK, double smoothing, Team team, Action<double> progress)
    {
        using Octant power = new IsotropicSpectrum(Box, Linear).OnGrid(0, team);
        using var amplitudes = new ModeAmplitudes(power, Box.Volume, team);
        var times = new TimeSteps(Cosmology, Redshift, Box.Variance(power, team), GravitatingLattice.UsualSteps);
        var waves = new LongWaves(Motion.LinearModes(Box));
        IStep[] steps =
        [
            new DrawModes(Motion.LinearModes(Box), new GaussianModes(amplitudes)),
            waves,
            new ParticleMesh(Box, GravitatingLattice.UsualRefinement, times, new MotionRequest(Speed: null)),
        ];
        using var run = new SideRun(Box, steps, team, Motion.Product);
        Box mesh = Box with { Shape = GravitatingLattice.UsualRefinement * Size };
        using var counts = new Grid<float>(mesh.Shape);
        using var moments = new SmoothedMoments(mesh, double.Hypot(Radius, smoothing), greatestK, windowOrder: -2, team);
        using var scatter = new BandScatter(mesh, BandK, greatestK, smoothing, windowOrder: -2, team);
        for (int index = 0; index < Runs; index++)
        {
            progress((double)index / Runs);
            CloudInCell.Count(run.Make(index).Get(Motion.Product), Box, counts, team);
            scatter.Add(counts, unit: Box.Cells / mesh.Cells, waves.Modes, team);
            moments.Add(counts, team);
        }

        return new(moments.ExcessKurtosis, scatter.RelativeVariance);
    }
}
