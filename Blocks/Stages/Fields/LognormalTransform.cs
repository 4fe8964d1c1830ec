using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>Density contrast exp(ν − σ²/2) − 1, with zero mean (Coles &amp; Jones 1991).</summary>
/// <remarks>σ² is the ensemble variance: a realisation's own would bias the covariance.</remarks>
internal sealed unsafe class LognormalTransform(double gaussianVariance) : ICellMap
{
    public void Apply(Grid<float> field, Team team) => team.For(field.Shape.X, new Planes(field, gaussianVariance / 2));

    private sealed record Planes(Grid<float> Field, double Shift) : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            V shift = V.Of(Shift);
            for (int y = 0; y < Field.Shape.Y; y++)
            {
                for (float* cell = Field.Row(x, y), end = cell + Field.Shape.Z; cell < end; cell += V.Count)
                    V.Store(cell, LaneMath<V>.ExpM1(V.Load(cell) - shift));
            }
        }
    }
}
