namespace CovFlow.Stages;

/// <summary>Loops over a grid's rows of reals, for work that span maths does well.</summary>
internal static class GridRows
{
    public static void ForRows(this Team team, GridShape shape, Action<int, int> row) => team.For(shape.X, (x, _) =>
    {
        for (int y = 0; y < shape.Y; y++)
            row(x, y);
    });

    public static double SumRows(this Team team, GridShape shape, Func<int, int, double> term) => team.Sum(shape.X, (x, _) =>
    {
        double sum = 0;
        for (int y = 0; y < shape.Y; y++)
            sum += term(x, y);
        return sum;
    });
}
