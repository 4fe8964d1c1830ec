namespace CovFlow.Campaigns;

/// <summary>The box of a measurement, from whichever of its options give it.</summary>
internal static class MeasuredBox
{
    /// <returns>The sides, and the nodes along the longest, as far as they are given.</returns>
    public static (Sides? Sides, int? Nodes) Of(Measurement request)
    {
        SettingsValidator.ValidateSection(request.CataloguePower, "catalogue_power");
        var (sides, nodes) = (SidesOf(request), request.CataloguePower.Mesh);
        if (request.Grid is not { } grid)
            return (sides, nodes);
        SettingsValidator.ValidateSection(grid, "grid");
        bool givesNodes = grid is not { Size: 0, Shape: null, Cell: null }, givesSides = grid is not { Box: 0, Cell: null };
        if ((givesSides && sides is not null) || (givesNodes && nodes is not null))
            throw Refusal.Of("grid", $"The keys of grid take the place of --box and --mesh. Give each once.");
        if (grid is { Shape: null, Cell: null })
            return (grid.Box > 0 ? grid.Box : sides, grid.Size > 0 ? grid.Size : nodes);
        CombinationRules.CheckGrid(grid, hasCone: request.Randoms is not null);
        return grid.IsCellAlone ? (null, null) : (grid.ToModel().Sides, grid.ToModel().Shape.Longest);
    }

    public static Box WithNodes(Sides sides, int nodes) => new Box(GridSizes.Smallest, sides).WithNodes(nodes);

    /// <summary>A field's cells are cubes, so three sides must be in the proportions of its array.</summary>
    public static void CheckField(Measurement request, Sides sides, int[] shape)
    {
        const double Rounding = 1e-5;
        bool isOneLength = request is { BoxSides: null, Grid: null or { Shape: null } };
        if (isOneLength || Enumerable.Range(0, 3).All(axis => Math.Abs((sides.Step(axis) * shape[axis] / shape.Max()) - 1) < Rounding))
            return;
        throw Refusal.Of("grid", $"{request.File} has {string.Join(" × ", shape)} cells, which are not cubes in a box of {sides} Mpc/h.");
    }

    public static InputException Lack(Measurement request) =>
        new($"Measuring {request.File} needs the side of its box, a positive length in Mpc/h, or its three sides. Give --box.");

    private static Sides? SidesOf(Measurement request)
    {
        if (request is { Box: not null, BoxSides: not null })
            throw new InputException("BoxSides takes the place of Box. Give one of them.");
        return (request.BoxSides ?? (request.Box is { } side ? [side, side, side] : null)) switch
        {
            null => null,
            [var x, var y, var z] when IsLength(x) && IsLength(y) && IsLength(z) => new Sides(x, y, z),
            _ => throw Lack(request),
        };

        static bool IsLength(double side) => side is > 0 and < double.PositiveInfinity;
    }
}
