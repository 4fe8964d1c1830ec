namespace CovFlow.Models;

internal static class LagrangeInterpolation
{
    /// <summary>
    /// Adds to the nodes round a place the weights with which a polynomial through them gives its value there, times a factor.
    /// </summary>
    public static void Spread(double place, double factor, int points, Span<double> nodes)
    {
        int first = (int)place + 1 - (points / 2);
        for (int i = 0; i < points; i++)
        {
            double above = factor, below = 1;
            for (int j = 0; j < points; j++)
            {
                if (j == i)
                    continue;
                above *= place - first - j;
                below *= i - j;
            }

            nodes[first + i] += above / below;
        }
    }
}
