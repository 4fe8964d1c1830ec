namespace CovFlow.Mocks;

/// <summary>Fits a population's bias, its dependence on scale, and its velocities to measured multipoles.</summary>
/// <remarks>
/// The search is made in one pair of small boxes. Between its rounds, large boxes measure how far those are from the mean, and that
/// difference is added to them.
/// </remarks>
internal sealed record GalaxyFit(Tracer Tracer, LagrangianModel Matter, BiasHistory History, FitTarget Target, FitSpace Space)
{
    private const double LargeLength = 1000, WantedVolume = 8e9;
    private const int LargestSize = 128, SmallestSize = 32, MostPairs = 4, Rounds = 3;

    public bool AllowMismatch { get; init; }

    private int LargeSize => Math.Clamp(GridSizes.AtLeast(Math.Round(LargeLength / Matter.Box.Spacing)), SmallestSize, LargestSize);

    /// <summary>What the large and the small boxes hold, with the force meshes of the particle-mesh solver.</summary>
    public long Bytes =>
        (Matter is GravitatingLattice ? 19 : 11) * Grid<float>.BytesFor(Matter.Input.Spectrum.OnCells(LargeSize).Box.Shape);

    public GalaxyParameters Choose(SetUp setUp)
    {
        LinearField linear = Matter.Linear.At(History.Epoch);
        using Octant power = linear.Input.Spectrum.OnCells(SmallestSize).OnGrid(0, setUp.Team);
        double[] problem =
        [
            .. Target.Fingerprint, .. Matter.Fingerprint, .. RadialBins.Average(power, setUp.Team),
            Matter.Box.Spacing, Space.HeldDispersion ?? -1, Space.HeldTail ?? -1, linear.Speed, linear.Growth.Rate(linear.Input.Redshift),
            Space.HeldVelocityBias ?? -1, .. History.Fingerprint,
        ];
        double[] found = setUp.Calibrate($"fit_{Tracer.Index}", problem, () => Search(setUp));
        int size = Space.Steps.Length;
        double unit = 1 / History.Bias(History.Pivot);
        GalaxyParameters parameters = Space.ParametersAt(found[..size]).Times(unit);
        new FitVerdict(Tracer, Target, parameters, BiasError: unit * found[size], Model: found[(size + 1)..]).Deliver(AllowMismatch, setUp);
        return parameters;
    }

    /// <returns>The best point, the bias's error, and the model in the target's bins.</returns>
    private double[] Search(SetUp setUp)
    {
        string task = $"Fitting {Tracer.Name}";
        setUp.Progress(task, 0);
        bool inRedshiftSpace = !Target.Data.IsInRealSpace;
        int pairs = (int)Math.Clamp(Math.Round(WantedVolume / 2 / Math.Pow(LargeSize * Matter.Box.Spacing, 3)), 1, MostPairs);
        int smallSize = Math.Max(SmallestSize, GridSizes.AtLeast(LargeSize / 2.0));
        using var small = new GalaxyBoxes(Matter, History, smallSize, pairs: 1, inRedshiftSpace, setUp.Team);
        using var large = new GalaxyBoxes(Matter, History, LargeSize, pairs, inRedshiftSpace, setUp.Team);

        double[] point = FirstGuess(small), offsets = new double[Target.Values.Length], model = Predict(small, point);
        var solver = new LeastSquares(Space.Steps, Space.Least);
        for (int round = 0; round < Rounds; round++)
        {
            double[] errors = Target.Errors(round == 0 ? Target.Values.Zip(model, Math.Max).ToArray() : model);
            int mostSteps = round == 0 ? 10 : 2;
            point = solver.Minimise(trial => Residuals(trial, Predict(small, trial), offsets, errors), point, mostSteps, leastGain: 1);
            point = [.. point.Select(value => Math.Round(value, 4))];
            setUp.Progress(task, (round + 0.6) / Rounds);
            model = Predict(large, point);
            offsets = [.. model.Zip(Predict(small, point), (mean, own) => mean - own)];
            setUp.Progress(task, (round + 1.0) / Rounds);
        }

        return [.. point, solver.ErrorOf(0), .. model.Select(value => Math.Round(value, 2))];
    }

    /// <summary>Kaiser's bias on the largest third of the scales, with the usual dependence on scale.</summary>
    private double[] FirstGuess(GalaxyBoxes boxes)
    {
        double f = Target.Data.IsInRealSpace ? 0 : Matter.Linear.Growth.Rate(History.Epoch);
        int bins = Math.Max(1, Target.K.Length / 3);
        double[] matter = Target.Observe(boxes.Measure(new(Bias: 1, Dispersion: 0)));
        double ratio = WeightedSum(Target.Values) / WeightedSum(matter);
        double bias = Kaiser.BiasFor(ratio * Kaiser.Factor(0, 1, f), f);
        return Space.Start(bias, boxes.LagrangianBiasOf(new(bias, Dispersion: 0)));

        double WeightedSum(double[] power) => Target.K.Take(bins).Zip(power, (k, value) => k * k * value).Sum();
    }

    private double[] Predict(GalaxyBoxes boxes, double[] point) => Target.Observe(boxes.Measure(Space.ParametersAt(point)));

    private double[] Residuals(double[] point, double[] model, double[] offsets, double[] errors) =>
        [.. model.Select((value, i) => (value + offsets[i] - Target.Values[i]) / errors[i]), .. Space.PriorResiduals(point)];
}
