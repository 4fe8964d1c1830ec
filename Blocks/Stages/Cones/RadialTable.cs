using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>A function of the distance from the observer, on a box's nodes: by the whole number nearest to r²/a².</summary>
internal sealed class RadialTable
{
    /// <summary>How far off, in cells, that makes the distance of a node at most. From an observer on a node it is exact.</summary>
    public const double RoundingCells = 1.25;

    private readonly int[][] squares;
    private readonly float[] values;

    public RadialTable(Viewpoint view, Func<double, double> function)
    {
        squares = SquaresOf(view);
        values = new float[squares.Sum(axis => axis.Max()) + 1];
        for (int square = squares.Sum(axis => axis.Min()); square < values.Length; square++)
            values[square] = (float)function(view.Box.Spacing * Math.Sqrt(square));
    }

    public static long BytesFor(Viewpoint view) => SquaresOf(view).Sum(axis => (long)axis.Max()) * sizeof(float);

    public float At(int x, int y, int z) => values[squares[0][x] + squares[1][y] + squares[2][z]];

    /// <summary>The indices of an axis, in groups that are equally far from the observer.</summary>
    public int[][] Twins(int axis) =>
        [.. squares[axis].Index().GroupBy(node => node.Item, node => node.Index).Select(group => group.ToArray())];

    /// <summary>Writes the values along the row (x, y).</summary>
    [MethodImpl(Jit.Kernel)]
    public unsafe void FillRow(int x, int y, float* row)
    {
        fixed (float* line = &values[squares[0][x] + squares[1][y]])
        {
            foreach (int square in squares[2])
                *row++ = line[square];
        }
    }

    private static int[][] SquaresOf(Viewpoint view)
    {
        return [Along(0), Along(1), Along(2)];

        int[] Along(int axis) =>
            [.. Enumerable.Range(0, view.Box.Shape[axis]).Select(index => checked((int)Math.Round(Math.Pow(index - view.Node(axis), 2))))];
    }
}
