using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>First ← (First + e^(ik·a/2) Second) × a factor along each axis. The phase undoes the shift, and odd aliases cancel.</summary>
/// <param name="factorAt">Of an axis and a signed wavenumber in cycles a cell.</param>
internal sealed unsafe class Interlacing(GridShape shape, Func<int, double, double> factorAt)
{
    private readonly float[][] factors = AxisTables(shape, factorAt);
    private readonly float[][] cosine = AxisTables(shape, (_, cycles) => double.CosPi(cycles));
    private readonly float[][] sine = AxisTables(shape, (_, cycles) => double.SinPi(cycles));

    /// <param name="second">The same as the first if there is no interlacing.</param>
    /// <param name="within">The only modes that are wanted; null for all.</param>
    public void Combine(Grid<float> first, Grid<float> second, Shells? within, Team team) =>
        team.For(shape.X, new Planes(this, within, first, second));

    private static float[][] AxisTables(GridShape shape, Func<int, double, double> function)
    {
        return [Along(0), Along(1), Along(2)];

        float[] Along(int axis)
        {
            var nodes = new GridAxis(shape[axis]);
            float[] table = new float[nodes.Size + Padding.MaxLanes];
            for (int i = 0; i < nodes.Size; i++)
                table[i] = (float)function(axis, nodes.Wavenumber(i) / (double)nodes.Size);
            return table;
        }
    }

    private sealed record Planes(Interlacing Tables, Shells? Within, Grid<float> First, Grid<float> Second) : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            int half = First.Half;
            double share = First == Second ? 0 : 1;
            float cosX = Tables.cosine[0][x], sinX = Tables.sine[0][x];
            fixed (float* alongY = Tables.factors[1], cos = Tables.cosine[1], sin = Tables.sine[1])
            {
                for (int z = 0; z < First.Shape.Z; z++)
                {
                    float cosZ = Tables.cosine[2][z], sinZ = Tables.sine[2][z];
                    V rowCos = V.Of(share * ((cosX * cosZ) - (sinX * sinZ))), rowSin = V.Of(share * ((sinX * cosZ) + (cosX * sinZ)));
                    V rowFactor = V.Of(Tables.factors[0][x] * Tables.factors[2][z]);
                    float* first = First.ModeRow(x, z), second = Second.ModeRow(x, z);
                    int length = Within?.RowLength(First.X.Wavenumber(x), First.Z.Wavenumber(z)) ?? First.Y.Extent;
                    for (int y = 0; y < length; y += V.Count)
                    {
                        V c = V.MulSub(rowSin, V.Load(sin + y), rowCos * V.Load(cos + y));
                        V s = V.MulAdd(rowSin, V.Load(cos + y), rowCos * V.Load(sin + y));
                        V re = V.Load(second + y), im = V.Load(second + half + y), factor = rowFactor * V.Load(alongY + y);
                        V.Store(first + y, factor * V.MulSub(s, im, V.MulAdd(c, re, V.Load(first + y))));
                        V.Store(first + half + y, factor * V.MulAdd(s, re, V.MulAdd(c, im, V.Load(first + half + y))));
                    }
                }
            }
        }
    }
}
