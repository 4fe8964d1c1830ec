namespace CovFlow.Stages;

/// <summary>What the tracers need of the matter's motion.</summary>
/// <param name="Speed">aHf in km/s for each Mpc/h; null for no velocities.</param>
internal sealed record MotionRequest(double? Speed)
{
    /// <summary>Whether it will be read between the nodes. Its grids then have that window divided out, and their ghosts filled.</summary>
    public bool IsInterpolated { get; init; }

    /// <summary>Redshift space in a box needs only v_z.</summary>
    public bool AlongZOnly { get; init; }

    /// <summary>For a cone along which the matter evolves. It needs all three velocities.</summary>
    public MotionGrowth? Growth { get; init; }

    /// <summary>The order of the B-spline window to divide out.</summary>
    public int WindowOrder => IsInterpolated ? 2 : 0;

    public int FirstVelocity => Speed is null ? 3 : AlongZOnly ? 2 : 0;

    /// <summary>Hands the finished grids to the realisation.</summary>
    public void Deliver(Grid<float>[] shifts, Grid<float>[] velocities, Realisation realisation)
    {
        if (IsInterpolated)
        {
            foreach (Grid<float> grid in shifts.Concat(velocities))
                grid.FillGhosts(1, realisation.Team);
        }

        realisation.Set(Motion.Product, Motion.Of(shifts, velocities, realisation) with { Growth = Growth });
    }
}
