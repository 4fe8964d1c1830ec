using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>Where a population of galaxies starts, and how fast it is stirred.</summary>
internal sealed record Population(GalaxyFilter Filter, GalaxyParameters Parameters)
{
    public SaturatingRate Rate { get; } = SaturatingRate.WithResponse(Filter.Response);
}

/// <summary>Makes the contrast of a population's density before it has moved: a saturating function of the filtered linear field.</summary>
internal sealed unsafe class InitialDensity(GridLease density, Pending<Population> population) : IStep
{
    public IReadOnlyList<Product> Inputs => [Motion.LinearModes(density.Box)];

    public void Reserve(WorkspacePlan plan)
    {
        plan.Use(density);
        plan.AllowInPlace(Motion.LinearModes(density.Box), density);
    }

    public void Run(Realisation realisation)
    {
        GalaxyFilter filter = population.Value.Filter;
        Grid<float> grid = density.In(realisation);
        var toUnitVariance = new ModeFilter(density.Box, filter.Response > 0 ? 1 / filter.Response : 0) { Table = filter.Factors };
        toUnitVariance.Apply(Motion.LinearModes(density.Box).In(realisation), grid, realisation.Team);
        GridFft<float>.Inverse(grid, realisation.Team);
        realisation.Team.For(grid.Size, new Planes(grid, population.Value.Rate));
    }

    private sealed record Planes(Grid<float> Field, SaturatingRate Rate) : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            V slope = V.Of(-Rate.Steepness), offset = V.Of(Rate.Steepness * Rate.Threshold), height = V.Of(Rate.Height), one = V.Of(1);
            for (int y = 0; y < Field.Size; y++)
            {
                for (float* cell = Field.Row(x, y), end = cell + Field.Size; cell < end; cell += V.Count)
                    V.Store(cell, (height / (one + LaneMath<V>.Exp(V.MulAdd(V.Load(cell), slope, offset)))) - one);
            }
        }
    }
}
