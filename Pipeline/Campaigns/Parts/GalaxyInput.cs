namespace CovFlow.Campaigns;

/// <summary>Turns the <c>[[tracers]]</c> of a Lagrangian campaign into galaxies, and reads the tables that they are fitted to.</summary>
/// <param name="cones">Null in a box.</param>
internal sealed class GalaxyInput(
    CampaignSettings settings, LagrangianModel matter, Geometry firstGeometry, ConeInput? cones, List<CampaignMessage> messages)
{
    /// <summary>Galaxies are not clustered within a cell, so power beyond this share of the Nyquist frequency cannot be shaped.</summary>
    private const double GreatestShareOfNyquist = 0.85;

    private const double UsualGreatestK = 0.3, UsualDispersion = 300;
    private const int FewestBins = 5;

    /// <summary>What a cone allows for, in km/s, before the dispersion has been fitted.</summary>
    private const double HighDispersion = 500;

    public GalaxyTracer Create(TracerSettings wanted, int index)
    {
        var tracer = new Tracer(index, wanted.NameAt(index));
        Geometry geometry = index == 0 || cones is null ? firstGeometry : cones.Create(index, tracer);
        BiasHistory history = HistoryOf(index);
        double rmsShift = matter.RoughShift(wanted.Dispersion ?? (wanted.Fit is null ? 0 : HighDispersion));
        if (wanted.Fit is not { } path)
        {
            var given = new GalaxyParameters(wanted.Bias ?? 1, wanted.Dispersion ?? 0)
            {
                DispersionTail = wanted.DispersionTail ?? 1,
                VelocityBias = wanted.VelocityBias ?? 1,
                ScaleK = wanted.ScaleK ?? [],
                ScaleBias = wanted.ScaleBias ?? [],
            };
            return new GalaxyTracer(tracer, geometry, history, _ => given) { RmsShift = rmsShift };
        }

        FitTarget target = ReadTarget(path, wanted, tracer, geometry);
        double? heldVelocityBias = target.Poles > 1 ? wanted.VelocityBias : wanted.VelocityBias ?? 1;
        var space = new FitSpace(target.GreatestK, HeldDispersion(wanted, target, tracer), wanted.DispersionTail, heldVelocityBias);
        var fit = new GalaxyFit(tracer, matter, history, target, space) { AllowMismatch = settings.Solver.AllowMismatch };
        return new GalaxyTracer(tracer, geometry, history, fit.Choose) { RmsShift = rmsShift, BytesToChoose = fit.Bytes };
    }

    private BiasHistory HistoryOf(int index)
    {
        if (cones is null)
            return BiasHistory.At(matter.Input.Redshift);

        LightConeSettings cone = cones.SectionOf(index);
        Func<double, double> bias = TracerInput.OnBehalfOf(settings, index, messages, said => SurveyInput.ReadBias(cone, said));
        double effective = cones.EffectiveRedshift(index);
        return LagrangianInput.Evolves(settings)
            ? new(cone.ZMin, cone.ZMax, effective, matter.Linear.GrowthTo, bias) { Epoch = effective }
            : new(cone.ZMin, cone.ZMax, effective, _ => 1, bias) { Epoch = matter.Input.Redshift };
    }

    private FitTarget ReadTarget(string path, TracerSettings wanted, Tracer tracer, Geometry geometry)
    {
        MeasuredMultipoles data = MultipoleFile.Read(path, messages, (tracer.Index, tracer.Name));
        string key = TracerRules.KeyOf(tracer.Index, "fit_k_max");
        double limit = GreatestShareOfNyquist * matter.Box.Nyquist;
        if (wanted.FitKMax > limit && data.K[^1] > limit)
        {
            double cell = GreatestShareOfNyquist * Math.PI / wanted.FitKMax.Value;
            FormattableString reach = $"cells of {matter.Box.Spacing:G3} Mpc/h can follow ({limit:G3})";
            throw Refusal.Of(key, $"{key} = {wanted.FitKMax} is more than {reach}. Lower it, or use cells below {cell:G3} Mpc/h.");
        }

        double greatestK = wanted.FitKMax ?? Math.Min(UsualGreatestK, Math.Round(limit, 3));
        double tableEnd = data.K.Length < 2 ? data.K[^1] : data.K[^1] + ((data.K[^1] - data.K[^2]) / 2);
        if (tableEnd < 0.98 * wanted.FitKMax)
            messages.Add(CampaignMessage.Warning($"{data.Source} ends at k = {tableEnd:G3} h/Mpc, short of {key}, so the fit ends there."));
        FitTarget target = TargetOf(data, Math.Min(greatestK, Math.Round(tableEnd, 3)), wanted, tracer, geometry);
        if (target.K.Length < FewestBins)
        {
            FormattableString bins = $"{target.K.Length} bins up to k = {greatestK:G3} h/Mpc";
            throw Refusal.Of(key, $"{data.Source} has {bins}, and a fit needs {FewestBins}. Is its k in h/Mpc?");
        }

        if (data is { Modes: null, MonopoleError: null })
            messages.Add(CampaignMessage.Note(
                $"{data.Source} gives neither errors nor modes, so its errors are taken as those of one mock."));
        return target;
    }

    private FitTarget TargetOf(MeasuredMultipoles data, double greatestK, TracerSettings wanted, Tracer tracer, Geometry geometry)
    {
        if (geometry is LightCone cone && (wanted.FitWindow ?? !data.IsOfABox))
        {
            if (!data.IsOfASurvey && wanted.FitWindow is null)
            {
                messages.Add(CampaignMessage.Note(
                    $"{data.Source} is taken to have this survey's window in it. If it is of a periodic box, set fit_window = false."));
            }

            bool isMeasured = data.IsOfASurvey && settings.Statistics?.Contains(SurveyPower.Key) != false;
            Shells? bins = isMeasured ? StatisticContext.For(settings, tracers: []).BinnedShells() : null;
            return new SurveyTarget(data, greatestK, new SurveyDensity(cone.Survey, settings.SurveyPower.PFkp), bins);
        }

        if (data.IsOfASurvey)
            messages.Add(CampaignMessage.Warning($"{data.Source} has a survey's window in it, but is fitted as if it had none."));
        return new FitTarget(data, greatestK, geometry.MeanObjects(tracer) / geometry.Volume, geometry.Volume);
    }

    /// <summary>A monopole alone cannot tell a dispersion from a bias that falls with k.</summary>
    private double? HeldDispersion(TracerSettings wanted, FitTarget target, Tracer tracer)
    {
        if (wanted.Dispersion is not null || target.Poles > 1)
            return wanted.Dispersion;
        string lack = target.Data.IsInRealSpace ? "is in real space" : "has no quadrupole, and is taken to be in redshift space";
        messages.Add(CampaignMessage.Note(
            $"{target.Data.Source} {lack}. The dispersion of {tracer.Name} is held at {UsualDispersion} km/s: set it to choose another."));
        return UsualDispersion;
    }
}
