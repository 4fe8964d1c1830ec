using static System.FormattableString;

namespace CovFlow.Mocks;

/// <summary>A random velocity whose variance goes as (1 + δ)^α, and that brings one component's rms over objects to so many km/s.</summary>
internal sealed record RandomVelocity(double Alpha, double Rms);

/// <summary>The velocities of sampled objects: a linear field, and a random part that makes up the rms (Baratta et al. 2023).</summary>
internal sealed class LinearVelocities
{
    /// <summary>P_θθ, and what the streaming model works in.</summary>
    private const int OctantsForPredictions = 5;

    private readonly Cosmology cosmology;
    private readonly Growth growth;
    private readonly ModeDraw draw;
    private readonly double redshift, hubbleRate;
    private readonly GridSpectrum divergenceSpectrum;

    /// <param name="bias">What the input spectrum's amplitude has been multiplied by.</param>
    /// <param name="table">The user's own P_θθ, and its epoch if that is not the campaign's.</param>
    public LinearVelocities(
        InputSpectrum input, double bias, Cosmology cosmology, ModeDraw draw, (PowerSpectrum Spectrum, double? Epoch)? table)
    {
        this.cosmology = cosmology;
        this.draw = draw;
        growth = new Growth(cosmology);
        redshift = input.Redshift;
        hubbleRate = cosmology.ComovingHubbleRate(redshift);
        divergenceSpectrum = table is var (own, epoch)
            ? new IsotropicSpectrum(Box, own.Scaled(Math.Pow(GrownDivergence(epoch ?? redshift), -2)))
            : (input.BeforeHalofit ?? input.Spectrum).Scaled(Math.Pow(growth.Rate(redshift) / bias, 2));
    }

    public RandomVelocity? Random { get; init; }

    /// <summary>Whether the field's spectrum makes up for the trilinear reading of it.</summary>
    public bool MakeUpForWindow { get; init; }

    /// <summary>Redshift space in a box needs only v_z. Whoever sees whole objects needs all three components.</summary>
    public bool AlongZOnly { get; init; }

    /// <summary>Whether a cone has the velocities of one epoch throughout.</summary>
    public bool IsSnapshot { get; init; }

    private Box Box => draw.Box;

    /// <summary>A velocity at a redshift over that at the campaign's: it goes as aHfD.</summary>
    public double SpeedAt(double z) => DivergenceAt(z) * cosmology.ComovingHubbleRate(z) / hubbleRate;

    /// <summary>Roughly the rms of one component of v/(aH), in Mpc/h.</summary>
    /// <param name="dispersion">A tracer's own, in km/s.</param>
    public double RoughShiftAt(double z, double dispersion = 0)
    {
        double common = Math.Max(divergenceSpectrum.RoughShift(), (Random?.Rms ?? 0) / hubbleRate) * DivergenceAt(z);
        return double.Hypot(common, dispersion / cosmology.ComovingHubbleRate(z));
    }

    /// <summary>The velocity grids for the objects of a density, whose model is the theory's. The first tracer's step draws them.</summary>
    /// <param name="dispersion">The rms of a further random velocity, in km/s.</param>
    public DrawVelocities DrawFor(GridLease density, double dispersion, Recipe recipe)
    {
        bool isFirst = false;
        var (shared, owner) = recipe.Once(this, () =>
        {
            isFirst = true;
            recipe.SharedBytes += draw.Bytes;
            return Tuple.Create(recipe.Later(SolveCoherent), density);
        });
        recipe.SetUpBytes += OctantsForPredictions * Octant.BytesFor(Box.Shape);
        Pending<SolvedVelocities> solved = recipe.Later(setUp => Solve(shared.Value, dispersion, isFirst, setUp));
        return new DrawVelocities(density, solved, hasDispersion: Random is not null, AlongZOnly) { Owner = owner };
    }

    /// <summary>θ = −∇·v/(aH) at a redshift, over that at the campaign's.</summary>
    private double DivergenceAt(double z) => IsSnapshot ? hubbleRate / cosmology.ComovingHubbleRate(z) : GrownDivergence(z);

    /// <summary>It grows as fD.</summary>
    private double GrownDivergence(double z) => growth.Rate(z) * growth.Factor(z) / (growth.Rate(redshift) * growth.Factor(redshift));

    private CoherentPart SolveCoherent(SetUp setUp)
    {
        Octant divergence = setUp.KeepForPredictions(divergenceSpectrum.OnGrid(0, setUp.Team));
        if (MakeUpForWindow)
            TableTarget.MakeUpForWindow(divergence, 2, setUp.Team);
        divergence[0, 0, 0] = 0;
        double coherent = hubbleRate * Math.Sqrt(VelocityMoments.ShiftVariance(divergence, Box, setUp.Team));
        setUp.Figures["coherent_rms"] = coherent;
        return new(divergence, draw.ModesOf(divergence, setUp), coherent);
    }

    private SolvedVelocities Solve(CoherentPart shared, double ownRms, bool isFirst, SetUp setUp)
    {
        double coherent = shared.Rms, ownVariance = ownRms * ownRms;
        Dispersion? dispersion = Random is null ? null : Calibrate(Random, coherent, setUp);
        string beta = dispersion is null ? "" : Invariant($", and β = {dispersion.Beta:G4} (km/s)²");
        if (isFirst || dispersion is not null)
            setUp.Messages.Add(CampaignMessage.Note($"The coherent velocities have an rms of {coherent:F0} km/s in each component{beta}."));

        double randomVariance = (Math.Pow(Random?.Rms ?? coherent, 2) - (coherent * coherent) + ownVariance) / (hubbleRate * hubbleRate);
        OctantRowAction table = setUp.TableRows(divergenceSpectrum);
        var theory = new VelocityTheory(shared.Divergence, table, DivergenceAt, randomVariance, Random?.Alpha ?? 0)
        {
            Beta = dispersion?.Beta ?? 0,
            UniformVariance = ownVariance,
        };
        setUp.Theory = setUp.Theory with { Velocities = theory };
        if (ownVariance > 0)
            dispersion = (dispersion ?? new(Alpha: 0, Beta: 0)) with { UniformVariance = ownVariance };
        return new(shared.Modes, hubbleRate, dispersion);
    }

    private static Dispersion Calibrate(RandomVelocity random, double coherent, SetUp setUp)
    {
        var (alpha, rms) = random;
        if (rms < coherent)
        {
            FormattableString least = $"that of the coherent velocities alone, {coherent:F1} km/s in each component";
            throw Refusal.Of("velocities.rms", $"velocities.rms = {rms} km/s is below {least}. Raise it.");
        }

        double moment = VelocityMoments.DensityMoment(setUp.Theory.Field, setUp.Theory.InterpolationOrder, alpha, setUp.Team);
        var dispersion = new Dispersion(alpha, ((rms * rms) - (coherent * coherent)) / moment);
        setUp.Figures["beta"] = dispersion.Beta;
        return dispersion;
    }

    /// <summary>The coherent velocities, which all tracers share.</summary>
    /// <param name="Rms">That of one component, in km/s.</param>
    private sealed record CoherentPart(Octant Divergence, GaussianModes Modes, double Rms);
}
