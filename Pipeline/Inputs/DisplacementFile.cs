namespace CovFlow.Inputs;

/// <summary>An N-body run's displacements from its lattice, as .npy of shape (3, N, N, N), (N, N, N, 3) or (N³, 3).</summary>
internal static class DisplacementFile
{
    /// <summary>The modes of ψ = ∇·Ψ, in a grid that passes to the caller, in units such that their inverse transform is ψ.</summary>
    public static Grid<float> ReadDivergence(string path, Box box, Team team)
    {
        using var array = NpyFile.Open(path);
        long n = box.Size;
        bool axisFirst = array.Shape.SequenceEqual([3, n, n, n]);
        if (!axisFirst && !array.Shape.SequenceEqual([n, n, n, 3]) && !array.Shape.SequenceEqual([n * n * n, 3]))
            throw new InputException(
                $"{path} has the shape {array.ShapeText}, but displacements on this grid have (3, {n}, {n}, {n}), ({n}, {n}, {n}, 3) or ({n * n * n}, 3).");
        MemoryLimit.Find(null).Require(2 * Grid<float>.BytesFor(box.Size), $"Reading {path}");

        using var component = new Grid<float>(box.Size);
        var divergence = new Grid<float>(box.Size);
        float[] row = new float[axisFirst ? n : 3 * n];
        foreach (Axis axis in Enum.GetValues<Axis>())
        {
            for (int line = 0; line < n * n; line++)
            {
                array.Read((axisFirst ? ((int)axis * n * n) + line : line) * row.Length, row);
                Span<float> values = component.Reals(line / box.Size, line % box.Size);
                for (int z = 0; z < n; z++)
                {
                    values[z] = row[axisFirst ? z : (3 * z) + (int)axis];
                    if (!(Math.Abs(values[z]) < box.Length / 2))
                        throw new InputException(FormattableString.Invariant(
                            $"{path}: particle [{line / n}, {line % n}, {z}] has moved by {values[z]} along {axis}. Give displacements in Mpc/h, not positions, and unwrap them."));
                }
            }

            GridFft<float>.Forward(component, component, team);
            new ModeFilter(box, 1 / box.Cells) { Derivatives = [axis] }.Apply(component, divergence, team, accumulate: true);
        }

        return divergence;
    }
}
