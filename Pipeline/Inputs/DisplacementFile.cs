namespace CovFlow.Inputs;

/// <summary>An N-body run's displacements from its lattice, as .npy of shape (3, N, N, N), (N, N, N, 3) or (N³, 3).</summary>
internal static class DisplacementFile
{
    /// <summary>The modes of ψ = ∇·Ψ, in a grid that passes to the caller, in units such that their inverse transform is ψ.</summary>
    public static Grid<float> ReadDivergence(string path, Box box, Team team)
    {
        using var array = NpyFile.Open(path);
        var (xs, ys, zs) = box.Shape;
        bool axisFirst = array.Shape.SequenceEqual([3, xs, ys, zs]);
        if (!axisFirst && !array.Shape.SequenceEqual([xs, ys, zs, 3]) && !array.Shape.SequenceEqual([box.Shape.Cells, 3]))
        {
            string shapes = $"(3, {xs}, {ys}, {zs}), ({xs}, {ys}, {zs}, 3) or ({box.Shape.Cells}, 3)";
            throw new InputException($"{path} has the shape {array.ShapeText}, but displacements on this grid have {shapes}.");
        }
        MemoryLimit.Find(null).Require(2 * Grid<float>.BytesFor(box.Shape), $"Reading {path}");

        using var component = new Grid<float>(box.Shape);
        var divergence = new Grid<float>(box.Shape);
        float[] row = new float[axisFirst ? zs : 3 * zs];
        foreach (Axis axis in Enum.GetValues<Axis>())
        {
            for (int line = 0; line < xs * ys; line++)
            {
                long place = axisFirst ? ((long)axis * xs * ys) + line : line;
                array.Read(place * row.Length, row);
                Span<float> values = component.Reals(line / ys, line % ys);
                for (int z = 0; z < zs; z++)
                {
                    values[z] = row[axisFirst ? z : (3 * z) + (int)axis];
                    if (!(Math.Abs(values[z]) < box.Sides[(int)axis] / 2))
                        throw TooFar(path, (line / ys, line % ys, z), axis, values[z]);
                }
            }

            GridFft<float>.Forward(component, component, team);
            new ModeFilter(box, 1 / box.Cells) { Derivatives = [axis] }.Apply(component, divergence, team, accumulate: true);
        }

        return divergence;
    }

    private static InputException TooFar(string path, (int X, int Y, int Z) particle, Axis axis, float shift) => new(
        FormattableString.Invariant($"{path}: particle [{particle.X}, {particle.Y}, {particle.Z}] has moved by {shift} along {axis}. ")
        + "Give displacements in Mpc/h, not positions, and unwrap them.");
}
