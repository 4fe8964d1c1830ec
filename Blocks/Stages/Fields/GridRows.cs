namespace CovFlow.Stages;

/// <summary>Loops over a grid's rows of reals, for work that span maths does well.</summary>
internal static class GridRows
{
    public static void ForRows(this Team team, int size, Action<int, int> row) => team.For(size, (x, _) =>
    {
        for (int y = 0; y < size; y++)
            row(x, y);
    });

    public static double SumRows(this Team team, int size, Func<int, int, double> term) => team.Sum(size, (x, _) =>
    {
        double sum = 0;
        for (int y = 0; y < size; y++)
            sum += term(x, y);
        return sum;
    });
}
