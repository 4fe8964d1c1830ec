using System.Numerics.Tensors;

namespace CovFlow.Stages;

/// <summary>Where the matter that started on each node has gone.</summary>
/// <param name="Shifts">The three components of its displacement, in Mpc/h.</param>
/// <param name="Velocities">The last so many of those of its velocity, in km/s.</param>
/// <param name="FurthestAlongX">The greatest displacement along x.</param>
internal sealed record Motion(Grid<float>[] Shifts, Grid<float>[] Velocities, double FurthestAlongX)
{
    /// <summary>Null where all is seen at the motion's own epoch.</summary>
    public MotionGrowth? Growth { get; init; }

    public static MotionOfMatter Product { get; } = new();

    /// <summary>The modes of the linear field, which whatever moves the matter leaves for the tracers.</summary>
    public static GridLease LinearModes(Box box) => new("modes of the linear field", box);

    /// <exception cref="NotFiniteNumberException">A displacement is NaN or infinite.</exception>
    public static Motion Of(Grid<float>[] shifts, Grid<float>[] velocities, Realisation realisation)
    {
        float[] furthestInPlane = new float[shifts[0].Shape.X];
        realisation.Team.ForRows(shifts[0].Shape, (x, y) =>
        {
            float furthestInRow = Math.Abs(TensorPrimitives.MaxMagnitude<float>(shifts[0].Reals(x, y)));
            furthestInPlane[x] = Math.Max(furthestInPlane[x], furthestInRow);
        });
        if (!furthestInPlane.All(float.IsFinite))
        {
            throw new NotFiniteNumberException(
                $"Realisation {realisation.Index} has a displacement that is not finite, and is not recorded.");
        }

        return new(shifts, velocities, furthestInPlane.Max());
    }
}
