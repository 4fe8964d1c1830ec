using System.Numerics;

namespace CovFlow.Mocks;

/// <summary>A step that notes the longest modes of a Gaussian field, before later steps overwrite them.</summary>
internal sealed class LongWaves(GridLease grid) : IStep
{
    /// <summary>In fundamentals.</summary>
    public const int Reach = 3;

    /// <summary>One of each pair ±k, out to <see cref="Reach"/>.</summary>
    public static readonly (int X, int Y, int Z)[] Waves =
    [
        .. from x in Enumerable.Range(-Reach, (2 * Reach) + 1)
           from y in Enumerable.Range(0, Reach + 1)
           from z in Enumerable.Range(-Reach, (2 * Reach) + 1)
           where (y, x, z).CompareTo((0, 0, 0)) > 0 && SquareOf((x, y, z)) <= Reach * Reach
           select (x, y, z),
    ];

    public IReadOnlyList<Product> Inputs => [grid];

    /// <summary>Those of the latest realisation.</summary>
    public Complex[] Modes { get; private set; } = [];

    public static int SquareOf((int X, int Y, int Z) wave) => (wave.X * wave.X) + (wave.Y * wave.Y) + (wave.Z * wave.Z);

    /// <summary>The <see cref="Waves"/> of a grid of modes, times a factor.</summary>
    public static unsafe Complex[] Of(Grid<float> modes, double factor)
    {
        GridShape shape = modes.Shape;
        return [.. Waves.Select(wave => factor * At((wave.X + shape.X) % shape.X, wave.Y, (wave.Z + shape.Z) % shape.Z))];

        Complex At(int x, int y, int z) => new(modes.ModeRow(x, z)[y], modes.ModeRow(x, z)[modes.Half + y]);
    }

    public void Run(Realisation realisation) => Modes = Of(grid.In(realisation), 1);
}
