using System.Runtime.CompilerServices;

namespace CovFlow.Stages.Statistics;

/// <summary>The mean, variance, skewness and excess kurtosis of a field's cells.</summary>
internal sealed unsafe class OnePoint(Box box) : IStatistic
{
    public const string Key = "one_point";

    public string Name => Key;

    public int Bins => 4;

    public IReadOnlyList<Product> Inputs => [GridLease.Field(box)];

    /// <summary>The mean, and the moments about it.</summary>
    public static (double Mean, Moments Moments) Measure(Grid<float> field, Team team)
    {
        // The second pass is about the first's mean and in units of its rms, so that nothing cancels or overflows in float32.
        double[] rough = Powers(field, 0, 1, team);
        float centre = (float)rough[0], scale = rough[1] > 0 ? (float)(1 / Math.Sqrt(rough[1])) : 1;
        double[] raw = Powers(field, centre, scale, team);
        double m = raw[0], second = raw[1] - (m * m), third = raw[2] - (3 * m * second) - (m * m * m);
        double fourth = raw[3] - (4 * m * third) - (6 * m * m * second) - (m * m * m * m);
        return (centre + (m / scale), new(second / scale / scale, third / Math.Pow(second, 1.5), (fourth / (second * second)) - 3));
    }

    public void Run(Realisation realisation)
    {
        var (mean, moments) = Measure(realisation.Field, realisation.Team);
        realisation.Record(Name, [mean, moments.Variance, moments.Skewness, moments.ExcessKurtosis]);
    }

    public StatisticLayout Describe(Theory? theory, Team team)
    {
        Column expected = Column.Unknown("expected", Bins);
        if (theory is not null)
        {
            // A box's own mean varies by P(0)/V, which the variance about that mean lacks.
            Moments moments = theory.Field.Map.Moments;
            double variance = moments.Variance - (theory.Field.FieldPower[0, 0, 0] / theory.Box.Volume);
            expected = expected with { Values = [0, variance, moments.Skewness, moments.ExcessKurtosis] };
        }

        return new(Name, [new("moment", [1, 2, 3, 4])], [expected])
        {
            Notes =
            [
                "The mean, variance, skewness and excess kurtosis of the cells of each field.",
                "The last two are expected of the whole ensemble: one box of a heavy-tailed field usually has less.",
            ],
        };
    }

    private static double[] Powers(Grid<float> field, float centre, float scale, Team team)
    {
        using var sums = new PartialSums(field.Shape.X, 4);
        team.For(field.Shape.X, new Planes(field, centre, scale, sums));
        return [.. sums.Total().Select(sum => sum / field.Cells)];
    }

    private sealed record Planes(Grid<float> Field, float Centre, float Scale, PartialSums Sums) : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            V centre = V.Of(Centre), scale = V.Of(Scale);
            Span<double> sums = Sums[x];
            for (int y = 0, n = Field.Shape.Z; y < Field.Shape.Y; y++)
            {
                float* row = Field.Row(x, y);
                V first = default, second = default, third = default, fourth = default, left = V.Of(n) - V.Indices;
                for (int z = 0; z < n; z += V.Count, left -= V.Of(V.Count))
                {
                    V value = ((V.Load(row + z) - centre) * scale) & (left > default(V)), square = value * value;
                    first += value;
                    second += square;
                    third = V.MulAdd(square, value, third);
                    fourth = V.MulAdd(square, square, fourth);
                }

                sums[0] += V.Sum(first);
                sums[1] += V.Sum(second);
                sums[2] += V.Sum(third);
                sums[3] += V.Sum(fourth);
            }
        }
    }
}
