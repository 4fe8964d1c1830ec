using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>δ = Q(Φ(ν/σ)), from the straight pieces of a <see cref="QuantileTable"/>.</summary>
internal sealed unsafe class QuantileTransform(TabulatedMap map) : ICellMap
{
    private const int Middle = QuantileTable.Reach * QuantileTable.StepsASigma;

    /// <summary>Each piece's first value, and then its rise.</summary>
    private readonly float[] pieces =
    [
        .. map.Table.Values.SelectMany(
            (value, i) => (float[])[(float)value, (float)(map.Table.Values[Math.Min(i + 1, 2 * Middle)] - value)]),
    ];

    /// <summary>Whether δ is then taken about the box's own mean density, as it is in an N-body run.</summary>
    public bool AboutOwnMean { get; init; }

    public void Apply(Grid<float> field, Team team)
    {
        double[]? sums = AboutOwnMean ? new double[field.Shape.X] : null;
        team.For(field.Shape.X, new Planes(field, pieces, QuantileTable.StepsASigma / Math.Sqrt(map.GaussianVariance), sums));
        if (sums is not null)
            team.For(field.Shape.X, new Recentring(field, Mean: sums.Sum() / field.Cells));
    }

    /// <summary>δ ← (δ − mean)/(1 + mean).</summary>
    private sealed record Recentring(Grid<float> Field, double Mean) : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int item, Worker worker)
        {
            // The last planes to be transformed are still in cache.
            int x = Field.Shape.X - 1 - item;
            V scale = V.Of(1 / (1 + Mean)), offset = V.Of(-Mean / (1 + Mean)), empty = V.Of(-1);
            for (int y = 0; y < Field.Shape.Y; y++)
            {
                for (float* cell = Field.Row(x, y), end = cell + Field.Shape.Z; cell < end; cell += V.Count)
                    V.Store(cell, V.Max(empty, V.MulAdd(V.Load(cell), scale, offset)));
            }
        }
    }

    /// <param name="Sums">Takes that of each plane, if it is given.</param>
    private sealed record Planes(Grid<float> Field, float[] Pieces, double Scale, double[]? Sums) : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            using var scratch = worker.Scratch();
            nint n = Field.Shape.Z;
            int* nodes = scratch.Take<int>(n);
            V scale = V.Of(Scale), top = V.Of(Middle), bottom = V.Of(-Middle);
            fixed (float* middle = &Pieces[2 * Middle])
            {
                for (int y = 0; y < Field.Shape.Y; y++)
                {
                    float* row = Field.Row(x, y);
                    for (nint z = 0; z < n; z += V.Count)
                    {
                        // A NaN fails the comparison and takes the first piece, but stays in the fraction, and so in the result.
                        V place = V.Min(top, V.Max(bottom, V.Load(row + z) * scale));
                        V node = V.Floor(V.Select(place > bottom, place, bottom));
                        V.Store((float*)nodes + z, V.ToWords(node));
                        V.Store(row + z, place - node);
                    }

                    // Plain loads are as quick as a gather instruction, and every processor has them. N is even.
                    for (nint z = 0; z < n; z += 2)
                    {
                        float* first = middle + (2 * (nint)nodes[z]), second = middle + (2 * (nint)nodes[z + 1]);
                        row[z] = float.MultiplyAddEstimate(row[z], first[1], first[0]);
                        row[z + 1] = float.MultiplyAddEstimate(row[z + 1], second[1], second[0]);
                    }

                    if (Sums is not null)
                        Sums[x] += TensorPrimitives.Sum<float>(Field.Reals(x, y));
                }
            }
        }
    }
}
