namespace CovFlow.Stages;

/// <summary>Each component of a random velocity has the variance β (1 + δ)^α (Baratta et al. 2023).</summary>
/// <param name="Beta">In (km/s)².</param>
internal sealed record Dispersion(double Alpha, double Beta);

/// <summary>What the set-up finds of a velocity model.</summary>
/// <param name="Divergence">Draws θ = −∇·v/(aH).</param>
/// <param name="HubbleRate">aH, in km/s for each Mpc/h.</param>
internal sealed record SolvedVelocities(GaussianModes Divergence, double HubbleRate, Dispersion? Dispersion);

/// <summary>Makes the linear velocity field of the density's own modes, for <see cref="AddVelocities"/> to read.</summary>
/// <param name="alongZOnly">Leaves out the components that nothing will read. The one along z is the same either way.</param>
internal sealed class DrawVelocities(GridLease density, Pending<SolvedVelocities> model, bool hasDispersion, bool alongZOnly) : IStep
{
    public GridLease[] Components { get; } = GridLease.Vector($"velocity of {density.Name}", density.Box)[(alongZOnly ? 2 : 0)..];

    /// <summary>A copy of the density if the dispersion needs it, since the sampling will overwrite the original.</summary>
    public GridLease[] SavedDensity { get; } = hasDispersion ? [density with { Name = $"copy of {density.Name}" }] : [];

    public Dispersion? Dispersion => model.Value.Dispersion;

    public IReadOnlyList<Product> Inputs => [density];

    public void Reserve(WorkspacePlan plan) => plan.Use([.. Components, .. SavedDensity]);

    public void Run(Realisation realisation)
    {
        Grid<float>[] velocity = Components.In(realisation), copies = SavedDensity.In(realisation);
        model.Value.Divergence.Fill(realisation, velocity[^1]);
        VectorField.FromDivergence(realisation.Box, velocity, realisation.Team, -model.Value.HubbleRate);
        foreach (Grid<float> copy in copies)
            density.In(realisation).CopyTo(copy, realisation.Team);
        foreach (Grid<float> grid in velocity.Concat(copies))
            grid.FillGhosts(1, realisation.Team);
    }
}
