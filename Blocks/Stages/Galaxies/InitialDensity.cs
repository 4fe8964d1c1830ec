using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>Where a population of galaxies starts, and how fast it is stirred.</summary>
/// <param name="Gain">What the filtered linear field is multiplied by where the population clusters most.</param>
internal sealed record Population(GalaxyFilter Filter, GalaxyParameters Parameters, double Gain = 1)
{
    public SaturatingRate Rate { get; } = SaturatingRate.WithResponse(Gain * Filter.Response);

    /// <summary>What the rate's contrast is then multiplied by.</summary>
    public double Dilution { get; init; } = 1;

    /// <summary>A further factor, against the distance from a cone's observer.</summary>
    public RadialScaling? Evolution { get; init; }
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
        realisation.Team.For(grid.Shape.X, new Planes(grid, population.Value.Rate, population.Value.Dilution));
        population.Value.Evolution?.Apply(grid, realisation.Team);
    }

    private sealed record Planes(Grid<float> Field, SaturatingRate Rate, double Dilution) : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            V slope = V.Of(-Rate.Steepness), offset = V.Of(Rate.Steepness * Rate.Threshold);
            V height = V.Of(Dilution * Rate.Height), mean = V.Of(Dilution), one = V.Of(1);
            for (int y = 0; y < Field.Shape.Y; y++)
            {
                for (float* cell = Field.Row(x, y), end = cell + Field.Shape.Z; cell < end; cell += V.Count)
                    V.Store(cell, (height / (one + LaneMath<V>.Exp(V.MulAdd(V.Load(cell), slope, offset)))) - mean);
            }
        }
    }
}
