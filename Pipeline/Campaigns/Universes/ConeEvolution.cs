namespace CovFlow.Campaigns;

/// <summary>The three ways to make a box's clustering change with distance, each with the spectra that it then has.</summary>
internal sealed class ConeEvolution
{
    /// <summary>
    /// The change in ln(bD) between spectra that are solved. Interpolating amplitudes across it is good to 0.1% in power.
    /// </summary>
    private const double AnchorStep = 0.06;

    private const int UsualShells = 250, Samples = 1024;

    private readonly Survey survey;
    private readonly Box box;
    private readonly ConeMethod method;
    private readonly ConeSpectra spectra;
    private readonly int shells;

    public ConeEvolution(CampaignSettings settings, LightConeSettings cone, Survey survey, List<CampaignMessage> messages)
    {
        (this.survey, box, method, shells) =
            (survey, new Box(settings.Grid.Size, settings.Grid.Box), cone.Method, cone.Shells ?? UsualShells);
        if (cone.Shells is not null && method != ConeMethod.Shell)
            throw Refusal.Of("light_cone.shells", $"light_cone.shells goes with method = \"shell\".");
        spectra = new ConeSpectra(settings, cone, messages);

        // The field is made where it is strongest, usually at the near edge, so that scaling it never takes δ below −1.
        double[] redshifts = MathNet.Numerics.Generate.LinearSpaced(Samples + 1, cone.ZMin, cone.ZMax);
        double strongest = redshifts.MaxBy(spectra.Amplitude);
        Reference = new InputSpectrum(spectra.At(strongest), strongest);
        Anchors = method == ConeMethod.Cell
            ? [strongest]
            : ChooseAnchors(method == ConeMethod.Shell ? [.. redshifts.Select(ShellCentre)] : redshifts);
    }

    public InputSpectrum Reference { get; }

    /// <summary>b(z) at the reference redshift.</summary>
    public double ReferenceBias => spectra.Bias(Reference.Redshift);

    /// <summary>The redshifts at which a spectrum is worked out on the grid.</summary>
    public IReadOnlyList<double> Anchors { get; }

    /// <summary>The input's own evolution; null where it is known only on the grid.</summary>
    public ConeSpectrum<PowerSpectrum>? Table
    {
        get
        {
            double[] at =
                [.. spectra.Corners.Select(z => Math.Clamp(z, survey.ZMin, survey.ZMax)).Append(Reference.Redshift).Distinct().Order()];
            return Reference.Spectrum is IsotropicSpectrum
                ? new(at, [.. at.Select(z => ((IsotropicSpectrum)spectra.At(z)).Spectrum.Scaled(Math.Pow(spectra.Amplitude(z), -2)))],
                    spectra.Amplitude)
                : null;
        }
    }

    public void Reserve(WorkspacePlan plan)
    {
        plan.SharedBytes += (Anchors.Count + 3) * RadialTable.BytesFor(box.Size);
        if (method == ConeMethod.CellGaussian)
            plan.SetUpBytes += 2 * Octant.BytesFor(box.Size);
        if (method != ConeMethod.Shell)
            return;
        plan.ReserveGrid(Workspace.Scratch(0), box.Size);
        plan.SharedBytes += (Anchors.Count - 1) * ModeAmplitudes.BytesFor(box.Size);
    }

    /// <param name="summarise">Reduces a model to what the angular theory needs of it.</param>
    public (FieldModel Model, ConeSpectrum<double[]> Power, Stage[] Stages) Prepare(SetUp setUp, Func<FieldModel, double[]> summarise)
    {
        if (method == ConeMethod.Shell)
            return PrepareShells(setUp, summarise);
        FieldModel model = setUp.Solve(Reference.Spectrum);
        Stage[] gaussian = Universe.GaussianStages(model, setUp);
        var growth = new RadialScaling(ByRedshift(Relative));
        if (method == ConeMethod.Cell)
            return (model, new(Anchors, [summarise(model)], Relative),
                [.. gaussian, new("local transform", [.. QuantileTransform.For(model.Map), growth])]);

        // The transform of a weaker Gaussian field has another mean density, which is divided out.
        double weakest = Math.Min(Anchors.Min(Relative), 0.99);
        var mean = MathNet.Numerics.Interpolate.CubicSpline(
            MathNet.Numerics.Generate.LinearSpaced(33, weakest, 1),
            MathNet.Numerics.Generate.LinearSpacedMap(33, weakest, 1, factor => Weakened(model.Map, factor).Mean));
        var renormalise =
            new RadialScaling(ByRedshift(z => 1 / mean.Interpolate(Relative(z))), ByRedshift(z => (1 / mean.Interpolate(Relative(z))) - 1));
        double[][] power = [.. Anchors.Select(z =>
        {
            QuantileTable contrast = Weakened(model.Map, Relative(z)).AsContrast();
            Octant gaussianPower = model.GaussianPower.Clone(setUp.Team);
            gaussianPower.Scale(contrast.Moments.Variance / model.Map.GaussianVariance, setUp.Team);
            using var weakened = new FieldModel(box, new ScaledDistribution(contrast), gaussianPower, setUp.Team);
            return summarise(weakened);
        })];
        return (model, new(Anchors, power, _ => 1),
            [.. gaussian, new("local transform", [growth, .. QuantileTransform.For(model.Map), renormalise])]);
    }

    private static QuantileTable Weakened(LocalMap map, double factor) => QuantileTable.Of(deviate => 1 + map.At(factor * deviate));

    private double Relative(double redshift) => Math.Min(1, spectra.Amplitude(redshift) / spectra.Amplitude(Reference.Redshift));

    private double ShellCentre(double redshift)
    {
        double width = (survey.ZMax - survey.ZMin) / shells;
        return survey.ZMin + (width * (Math.Clamp((int)((redshift - survey.ZMin) / width), 0, shells - 1) + 0.5));
    }

    /// <summary>Nodes outside the cone, whose objects may fall within it, take the value at its nearer edge.</summary>
    private RadialTable ByRedshift(Func<double, double> function)
    {
        var (near, far, atNear, atFar) = (survey.Near, survey.Far, function(survey.ZMin), function(survey.ZMax));
        return new(box, r => r <= near ? atNear : r >= far ? atFar : function(survey.Distances.RedshiftAt(r)));
    }

    /// <summary>The ends, the tables' own redshifts, and as few others as keep each step small.</summary>
    private double[] ChooseAnchors(double[] redshifts)
    {
        List<double> anchors = [redshifts[0]];
        double change = 0;
        foreach (var (before, z) in redshifts.Zip(redshifts.Skip(1)))
        {
            double step = Math.Abs(Math.Log(spectra.Amplitude(z) / spectra.Amplitude(before)));
            if (change + step > AnchorStep || spectra.Corners.Any(corner => corner >= before && corner < z))
                (anchors, change) = ([.. anchors, before], 0);
            change += step;
        }

        return [.. anchors.Append(redshifts[^1]).Distinct()];
    }

    private (FieldModel, ConeSpectrum<double[]>, Stage[]) PrepareShells(SetUp setUp, Func<FieldModel, double[]> summarise)
    {
        if (setUp.Distribution is DensityDistribution or { OwnVariance: not null })
            throw Refusal.Of(
                "light_cone.method",
                $"method = \"shell\" needs a distribution that keeps its shape as its variance changes, or the lognormal. Choose \"cell\".");
        var amplitudes = new ModeAmplitudes[Anchors.Count];
        double[][] power = new double[Anchors.Count][];
        int[] order = [.. Enumerable.Range(0, Anchors.Count).OrderBy(i => spectra.Amplitude(Anchors[i]))];
        FieldModel model = order.Select(i =>
        {
            FieldModel solved = setUp.Solve(spectra.At(Anchors[i]), quietly: i != order[^1]);
            (amplitudes[i], power[i]) = (setUp.Amplitudes(solved.GaussianPower), summarise(solved));
            return solved;
        }).ToArray()[^1];

        var blend = new ConeSpectrum<double[]>(Anchors, power, _ => 1) { Epoch = ShellCentre };
        double[] own = [.. amplitudes.Select(each => each.CovarianceWith(each, setUp.Team)), 0];
        double[] shared = [.. amplitudes.Zip(amplitudes.Skip(1), (a, b) => a.CovarianceWith(b, setUp.Team)), 0];

        // The lognormal's shift follows each shell's variance. Any other transform is one shape,
        // which a shell enters and leaves by a scale.
        bool isLognormal = model.Map is ExponentialMap;
        var steps = amplitudes.Select((each, i) => (setUp.Draw(each), new RadialScaling(
            ByRedshift(z =>
                (blend.Place(z) is var (index, next) && index == i ? 1 - next : index + 1 == i ? next : 0) / (isLognormal ? 1 : Scale(z))),
            isLognormal && i == 0 ? ByRedshift(z => -Variance(z) / 2) : null)));
        IStep[] transform = isLognormal
            ? [new LognormalTransform(0)]
            : [.. QuantileTransform.For(model.Map), new RadialScaling(ByRedshift(Scale))];
        return (model, blend, [new("draw and blend shells", new ShellBlend([.. steps])), new("local transform", transform)]);

        double Variance(double z) =>
            blend.Place(z) is var (i, t) ? ((1 - t) * (1 - t) * own[i]) + (2 * t * (1 - t) * shared[i]) + (t * t * own[i + 1]) : 0;

        double Scale(double z) => Math.Sqrt(Variance(z) / model.Map.GaussianVariance);
    }
}
