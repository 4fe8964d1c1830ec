using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

/// <summary>A smooth function on an interval, to the precision of float32, in a form that lanes can evaluate with no table.</summary>
internal sealed unsafe class ChebyshevSeries
{
    private const int Nodes = 48;

    private readonly float[] coefficients;
    private readonly double centre, halfWidth;

    public ChebyshevSeries(Func<double, double> function, double low, double high)
    {
        (centre, halfWidth) = ((low + high) / 2, (high - low) / 2);
        double[] values = [.. Enumerable.Range(0, Nodes).Select(j => function(centre + (halfWidth * double.CosPi((j + 0.5) / Nodes))))];
        double[] all =
        [
            .. Enumerable.Range(0, Nodes)
                .Select(n => values.Select((value, j) => value * double.CosPi(n * (j + 0.5) / Nodes)).Sum() * (n == 0 ? 1 : 2) / Nodes),
        ];
        double negligible = 2e-8 * values.Max(Math.Abs);
        coefficients =
            [.. all.Take(1 + Math.Max(0, Array.FindLastIndex(all, value => Math.Abs(value) > negligible))).Select(value => (float)value)];
    }

    /// <summary>Clenshaw's recurrence. An argument outside the interval gets the value at its nearer end.</summary>
    [MethodImpl(Jit.Kernel)]
    public void Evaluate<V>(float* arguments, int count, float* values)
        where V : unmanaged, ILanes<V, float>
    {
        V middle = V.Of(centre), scale = V.Of(1 / halfWidth);
        fixed (float* terms = coefficients)
        {
            for (int i = 0; i < count; i += V.Count)
            {
                V x = V.Min(V.Of(1), V.Max(V.Of(-1), (V.Load(arguments + i) - middle) * scale));
                V twice = x + x, later = default, latest = default;
                for (int n = coefficients.Length - 1; n > 0; n--)
                    (later, latest) = (V.MulAdd(twice, later, V.Broadcast(terms + n) - latest), later);
                V.Store(values + i, V.MulAdd(x, later, V.Broadcast(terms) - latest));
            }
        }
    }
}
