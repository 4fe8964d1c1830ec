namespace CovFlow.Campaigns;

/// <summary>
/// The velocities of sampled objects: the flow's spectrum, and the random part that makes up the rms (Baratta et al. 2023).
/// </summary>
internal sealed class FlowSetUp
{
    private readonly Universe universe;
    private readonly VelocitySettings settings;
    private readonly GridSpectrum spectrum;
    private readonly double speed;

    /// <param name="bias">What the input spectrum's amplitude has been multiplied by.</param>
    public FlowSetUp(Universe universe, VelocitySettings settings, double bias, List<CampaignMessage> messages)
    {
        (this.universe, this.settings) = (universe, settings);
        bool isRandom = settings.Model == VelocityModel.Dispersion;
        if (isRandom != settings.Alpha is not null || isRandom != settings.Rms is not null)
            throw Refusal.Of("velocities", $"velocities.alpha and velocities.rms go with model = \"dispersion\", which needs both.");
        Cosmology cosmology = universe.Settings.Cosmology.ToModel();
        var (growth, redshift) = (new Growth(cosmology), universe.Input.Redshift);
        speed = cosmology.ComovingHubbleRate(redshift);
        Amplitude = z => growth.Rate(z) * growth.Factor(z) / (growth.Rate(redshift) * growth.Factor(redshift));
        spectrum = universe.Input.Spectrum.Scaled(Math.Pow(growth.Rate(redshift) / bias, 2));
        if (settings.File is { } path)
        {
            // A table that does not give its epoch is taken to be at the campaign's.
            SpectrumSettings table = universe.Settings.Spectrum with { File = path, Redshift = null, Target = SpectrumTarget.Table };
            var (own, epoch) = InputSpectrum.ReadTable(table, universe.Box, cosmology.H, messages, "velocities.file");
            spectrum = new IsotropicSpectrum(universe.Box, own.Scaled(Math.Pow(Amplitude(epoch ?? redshift), -2)));
        }
    }

    /// <summary>θ at a redshift, over θ at the campaign's.</summary>
    public Func<double, double> Amplitude { get; }

    /// <summary>Roughly the rms of one component of v/(aH), in Mpc/h, from one line of modes: ∫ P_θθ dk/6π².</summary>
    public double RoughShift
    {
        get
        {
            using var team = new Team(1);
            double[] line = new double[universe.Box.Size / 2];
            spectrum.Rows(line.Length, team)(0, 0, line);
            return Math.Max(Math.Sqrt(line.Sum() * universe.Box.Fundamental / 6) / Math.PI, (settings.Rms ?? 0) / speed);
        }
    }

    /// <summary>Redshift space in a box needs only v_z. Whoever sees whole objects needs all three.</summary>
    private bool AlongZOnly => universe.Sky is null
        && universe.Settings.Output.Catalogues == 0
        && universe.Settings.CustomStatistics.All(statistic => statistic.AddObjects is null);

    public void Reserve(WorkspacePlan plan)
    {
        Velocities.Reserve(plan, universe.Box.Size, settings.Rms is not null, AlongZOnly);
        plan.SetUpBytes += 5 * Octant.BytesFor(universe.Box.Size);
    }

    /// <returns>
    /// The steps' maker; P_θθ on the grid, which lasts as long as the model; and the variance of the random part of v/(aH).
    /// </returns>
    public (Velocities Velocities, Octant Divergence, double RandomVariance) Prepare(
        SetUp setUp, FieldModel model, ChebyshevSeries? evolution = null)
    {
        Octant divergence = setUp.KeepWithModel(spectrum.OnGrid(0, setUp.Team));
        if (universe.Settings.Spectrum.Target == SpectrumTarget.Table)
            TableTarget.MakeUpForWindow(divergence, 2, setUp.Team);
        divergence[0, 0, 0] = 0;
        double coherent = speed * Math.Sqrt(FlowMoments.ShiftVariance(divergence, universe.Box, setUp.Team));
        setUp.Figures["coherent_rms"] = coherent;
        Dispersion? dispersion = null;
        if (settings is { Alpha: { } alpha, Rms: { } rms })
        {
            if (rms < coherent)
                throw Refusal.Of(
                    "velocities.rms",
                    $"velocities.rms = {rms} km/s is below that of the coherent flow alone, {coherent:F1} km/s in each component. Raise it.");
            dispersion = new(alpha,
                ((rms * rms) - (coherent * coherent)) / FlowMoments.DensityMoment(model, universe.InterpolationOrder, alpha, setUp.Team));
            setUp.Figures["beta"] = dispersion.Beta;
        }

        setUp.Messages.Add(CampaignMessage.Note(
            $"The coherent flow has an rms of {coherent:F0} km/s in each component{(dispersion is null ? "" : FormattableString.Invariant($", and β = {dispersion.Beta:G4} (km/s)²"))}."));
        return (new(setUp.Draw(setUp.Amplitudes(divergence)), speed, dispersion, AlongZOnly, evolution), divergence,
            (Math.Pow(settings.Rms ?? coherent, 2) - (coherent * coherent)) / (speed * speed));
    }

    /// <summary>The predictions for a box.</summary>
    public FlowTheory Theory(SetUp setUp, FieldModel model, Octant divergence, double randomVariance)
    {
        OctantRowAction density = setUp.TableRows(universe.Input.Spectrum), flow = setUp.TableRows(spectrum);
        var power =
            new Lazy<Octant>(() => setUp.KeepWithModel(StreamingModel.Power(model, divergence, universe.InterpolationOrder, setUp.Team)));

        // The limits were found against campaigns with cells of 5 to 20 Mpc/h. The random part's
        // dependence on density is left out, at order αk²σ².
        double coherent = Math.Sqrt(FlowMoments.ShiftVariance(divergence, universe.Box, setUp.Team)),
            uneven = Math.Sqrt((settings.Alpha ?? 0) * randomVariance);
        double greatestK = Math.Min(universe.Box.Nyquist / 2, Math.Min(0.35 / coherent, 0.07 / uneven));
        return new(
            () => power.Value, Kaiser, randomVariance, greatestK, Math.Max(4 * universe.Box.Spacing, Math.Max(6 * coherent, 20 * uneven)));

        void Kaiser(int x, int z, Span<double> row)
        {
            Span<double> theta = stackalloc double[row.Length];
            density(x, z, row);
            flow(x, z, theta);
            for (int y = 0; y < row.Length; y++)
                row[y] = Math.Pow(Math.Sqrt(row[y]) + (z * z * Math.Sqrt(theta[y]) / Math.Max(1, (x * x) + (y * y) + (z * z))), 2);
        }
    }
}
