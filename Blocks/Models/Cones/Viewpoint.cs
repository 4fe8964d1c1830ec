namespace CovFlow.Models;

/// <summary>A box, and where its observer stands: in Mpc/h from the node (0, 0, 0), inside it or not.</summary>
internal readonly record struct Viewpoint(Box Box, Point Observer)
{
    /// <summary>What is left between a survey's far ends through the periodic boundary, in Mpc/h. It passes the acoustic peak.</summary>
    public const double UsualPadding = 150;

    public bool IsCentred => this == Centred(Box);

    public bool IsOnANode => double.IsInteger(Node(0)) && double.IsInteger(Node(1)) && double.IsInteger(Node(2));

    public static Viewpoint Centred(Box box) => new(box, Point.Of(axis => box.Sides[axis] / 2));

    /// <summary>With the observer on the node that brings the survey nearest to the middle, or between nodes if it must.</summary>
    public static Viewpoint Around(Bounds survey, Box box)
    {
        var exact = Point.Of(axis => (box.Sides[axis] / 2) - survey.Middle[axis]);
        var onANode = new Viewpoint(box, Point.Of(axis => Math.Round(exact[axis] / box.Spacing) * box.Spacing));
        return onANode.Holds(survey) ? onANode : new(box, Point.Of(axis => Math.Round(exact[axis], 3)));
    }

    /// <summary>The smallest grid that holds the survey with the padding. Its sides may pass <see cref="GridSizes.Largest"/>.</summary>
    public static GridShape ShapeFor(Bounds survey, double cell, double padding) =>
        GridShape.Of(axis => GridSizes.AtLeast(Math.Min(1e6, (survey.Span[axis] + padding) / cell)));

    /// <summary>The observer's coordinate in cells.</summary>
    public double Node(int axis) => Math.Round(Observer[axis] / Box.Spacing, 9);

    public bool Holds(Bounds survey)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            if (Observer[axis] + survey.Low[axis] < 0 || Observer[axis] + survey.High[axis] > Box.Sides[axis])
                return false;
        }

        return true;
    }
}
