namespace CovFlow.Stages;

/// <summary>Each component of a random velocity has the variance β (1 + δ)^α (Baratta et al. 2023).</summary>
/// <param name="Beta">In (km/s)².</param>
/// <param name="UniformVariance">A further variance that is the same everywhere.</param>
internal sealed record Dispersion(double Alpha, double Beta, double UniformVariance = 0);

/// <summary>What the set-up finds of a velocity model.</summary>
/// <param name="Divergence">Draws θ = −∇·v/(aH).</param>
/// <param name="HubbleRate">aH, in km/s for each Mpc/h.</param>
internal sealed record SolvedVelocities(GaussianModes Divergence, double HubbleRate, Dispersion? Dispersion);

/// <summary>Makes the linear velocity field of the density's own modes, for <see cref="AddVelocities"/> to read.</summary>
/// <param name="alongZOnly">Leaves out the components that nothing will read. The one along z is the same either way.</param>
internal sealed class DrawVelocities(GridLease density, Pending<SolvedVelocities> model, bool hasDispersion, bool alongZOnly) : IStep
{
    /// <summary>The density whose step draws the velocities. The steps of other tracers only share them.</summary>
    public GridLease Owner { get => field ?? density; init; }

    public GridLease[] Components => GridLease.Vector($"velocity of {Owner.Name}", density.Box)[(alongZOnly ? 2 : 0)..];

    public bool HasWork => Owner == density || hasDispersion;

    /// <summary>A copy of the density if the dispersion needs it, since the sampling will overwrite the original.</summary>
    public GridLease[] SavedDensity => hasDispersion ? [density with { Name = $"copy of {density.Name}" }] : [];

    public Dispersion? Dispersion => model.Value.Dispersion;

    public IReadOnlyList<Product> Inputs => [density];

    public void Reserve(WorkspacePlan plan) => plan.Use([.. Components, .. SavedDensity]);

    public void Run(Realisation realisation)
    {
        Grid<float>[] velocity = Owner == density ? Components.In(realisation) : [], copies = SavedDensity.In(realisation);
        if (velocity.Length > 0)
        {
            model.Value.Divergence.Fill(realisation, velocity[^1]);
            VectorField.FromDivergence(realisation.Box, velocity, realisation.Team, -model.Value.HubbleRate);
        }

        foreach (Grid<float> copy in copies)
            density.In(realisation).CopyTo(copy, realisation.Team);
        foreach (Grid<float> grid in velocity.Concat(copies))
            grid.FillGhosts(1, realisation.Team);
    }
}
