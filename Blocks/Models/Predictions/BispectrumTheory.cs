namespace CovFlow.Models;

/// <summary>
/// The bispectrum of a transformed Gaussian field, averaged over each bin's own triangles (Baratta et al. 2020, Eq. C.11).
/// </summary>
/// <param name="interpolationOrder">Each leg gets the window of this order, as objects do; 0 for the field.</param>
internal sealed class BispectrumTheory(FieldModel model, Triangles triangles, int interpolationOrder, Team team)
{
    private readonly double[][] window = BSpline.WindowsOf(interpolationOrder, model.Box.Shape, triangles.Largest.Longest + 1);

    /// <summary>The tree level, and the same with the one-loop terms added.</summary>
    public (double[] Tree, double[] OneLoop) Perturbative()
    {
        double c1 = model.Map.Hermite(1), c2 = model.Map.Hermite(2), c3 = model.Map.Hermite(3), unit = 1 / model.Map.GaussianVariance;
        using Octant loop = model.LoopPower(team);
        double[] tree = [.. Pairs(model.GaussianPower, model.GaussianPower).Select(pp => 2 * c2 * c1 * c1 * unit * unit * pp)];
        double[] dressed =
            [.. Pairs(model.GaussianPower, loop).Zip(Pairs(loop, model.GaussianPower), (a, b) => 6 * c1 * c2 * c3 * unit * (a + b))];
        double[] ring = new TriangleLoop(model.GaussianPower, model.Box, triangles, window).Average(team);
        return (tree, [.. tree.Select((value, bin) => value + dressed[bin] + (8 * Math.Pow(c2 * unit, 3) * ring[bin]))]);
    }

    /// <summary>
    /// The whole bispectrum where it is known: 0 for a Gaussian field, and ζ = ξξ + ξξ + ξξ + ξξξ
    /// for a lognormal (Tosone et al. 2020, Eq. 27).
    /// </summary>
    public double[] Exact()
    {
        if (model.Map is not ExponentialMap)
            return [.. triangles.Bins.Select(_ => model.Map is IdentityMap ? 0 : double.NaN)];
        double[] pairs = Pairs(model.FieldPower, model.FieldPower);
        double[] ring = new TriangleLoop(model.FieldPower, model.Box, triangles, window).Average(team);
        return [.. pairs.Zip(ring, (a, b) => a + b)];
    }

    /// <summary>⟨f(k₁) g(k₂) + f(k₂) g(k₃) + f(k₃) g(k₁)⟩, with the windows.</summary>
    private double[] Pairs(Octant f, Octant g)
    {
        Octant[][] legs = [Legs(f), Legs(g), Legs(null)];
        double[] means = triangles.CyclicMeans(legs[0], legs[1], legs[2], team);
        foreach (Octant octant in legs.SelectMany(leg => leg))
            octant.Dispose();
        return means;
    }

    private Octant[] Legs(Octant? power) =>
        triangles.Transforms((x, y, z) =>
            window[0][x] * window[1][y] * window[2][z] * (power?.Folded(x, y, z) ?? 1), team);
}
