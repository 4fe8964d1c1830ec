namespace CovFlow.Mocks;

/// <summary>Each slice in redshift has its own spectrum, and all have the same phases.</summary>
internal sealed class BlendedSlices(LightCone cone, ConeSpectra spectra, FieldSolver solver, ModeDraw draw, int slices)
    : EvolvingField(cone, spectra, solver, draw)
{
    public override Feature Feature { get; } = new("blended_slices");

    public override void AddTo(Recipe recipe)
    {
        double[] anchors = ChooseAnchors([.. Redshifts.Select(SliceCentre)]);
        ReserveAnchors(anchors.Length, recipe);
        Solver.Reserve(recipe);
        recipe.SharedBytes += anchors.Length * Draw.Bytes;
        Pending<Blend> blend = recipe.Later(setUp => Solve(anchors, setUp));
        recipe.FieldStages.Add(new("draw and blend shells", new SliceBlend(Field, recipe.Later(_ => PartsOf(blend.Value)))));
        recipe.FieldStages.Add(new("local transform", new LocalTransform(Field, recipe.Later(_ => TransformOf(blend.Value)))));
    }

    /// <summary>All slices share one transform, so a family whose shape changes with its variance is held at one shape.</summary>
    private static FieldSolver WithShapeOf(FieldSolver solver, GridSpectrum spectrum, SetUp setUp)
    {
        using FieldModel model = solver.Solve(spectrum, setUp, quietly: true);
        return solver with { Distribution = new ScaledDistribution(QuantileTable.Of(model.Map.At)) };
    }

    private double SliceCentre(double redshift)
    {
        double width = (Cone.ZMax - Cone.ZMin) / slices;
        int slice = Math.Clamp((int)((redshift - Cone.ZMin) / width), 0, slices - 1);
        return Cone.ZMin + (width * (slice + 0.5));
    }

    /// <summary>From the weakest spectrum to the strongest, whose model is kept for the theory and alone is reported on.</summary>
    private Blend Solve(double[] anchors, SetUp setUp)
    {
        var amplitudes = new ModeAmplitudes[anchors.Length];
        double[][] power = new double[anchors.Length][];
        int[] order = [.. Enumerable.Range(0, anchors.Length).OrderBy(anchor => Spectra.Amplitude(anchors[anchor]))];
        GridSpectrum strongest = Spectra.At(anchors[order[^1]]);
        FieldSolver last = Solver.WithItsTail(strongest, setUp);
        FieldSolver others = Solver.Tail is null ? Solver : WithShapeOf(last, strongest, setUp);
        foreach (int anchor in order)
        {
            bool isLast = anchor == order[^1];
            FieldModel model = (isLast ? last : others).Solve(Spectra.At(anchors[anchor]), setUp, quietly: !isLast);
            using FieldModel? passing = isLast ? null : model;
            if (isLast)
                setUp.StartTheory(model, Input.Spectrum);
            amplitudes[anchor] = Draw.AmplitudesOf(model.GaussianPower, setUp);
            power[anchor] = PowerOf(model);
        }

        var spectrum = new ConeSpectrum<double[]>(anchors, power, _ => 1) { Epoch = SliceCentre };
        Predict(spectrum, setUp);
        double[] variances = [.. amplitudes.Select(each => each.CovarianceWith(each, setUp.Team)), 0];
        double[] withNext = [.. amplitudes.Zip(amplitudes.Skip(1), (a, b) => a.CovarianceWith(b, setUp.Team)), 0];
        return new Blend(setUp.Theory.Field.Map, spectrum, amplitudes, variances, withNext);
    }

    /// <summary>
    /// The lognormal's shift follows each slice's variance. Any other transform is one shape, entered and left by a scale.
    /// </summary>
    private BlendedSpectrum[] PartsOf(Blend blend)
    {
        var parts = new BlendedSpectrum[blend.Amplitudes.Length];
        foreach (var (anchor, amplitudes) in blend.Amplitudes.Index())
        {
            RadialTable weight = Cone.OnNodes(z => blend.Spectrum.WeightOf(anchor, z) / (blend.IsLognormal ? 1 : blend.Scale(z)));
            RadialTable? shift = blend.IsLognormal && anchor == 0 ? Cone.OnNodes(z => -blend.Variance(z) / 2) : null;
            parts[anchor] = new(Draw.ModesOf(amplitudes), new RadialScaling(weight, shift));
        }

        return parts;
    }

    private ICellMap[] TransformOf(Blend blend) => blend.IsLognormal
        ? [new LognormalTransform(0)]
        : [.. LocalTransform.KernelOf(blend.Map), new RadialScaling(Cone.OnNodes(blend.Scale))];

    /// <param name="Variances">That of each anchor's Gaussian field.</param>
    /// <param name="WithNext">Its covariance with the next anchor's.</param>
    private sealed record Blend(
        LocalMap Map, ConeSpectrum<double[]> Spectrum, ModeAmplitudes[] Amplitudes, double[] Variances, double[] WithNext)
    {
        public bool IsLognormal => Map is ExponentialMap;

        public double Variance(double redshift)
        {
            var (i, t) = Spectrum.Place(redshift);
            return ((1 - t) * (1 - t) * Variances[i]) + (2 * t * (1 - t) * WithNext[i]) + (t * t * Variances[i + 1]);
        }

        public double Scale(double redshift) => Math.Sqrt(Variance(redshift) / Map.GaussianVariance);
    }
}
