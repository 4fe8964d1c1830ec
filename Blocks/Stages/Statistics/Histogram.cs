using System.Runtime.CompilerServices;

namespace CovFlow.Stages.Statistics;

/// <summary>
/// The probability density of δ among a field's cells. Cells outside the range count towards the total but are in no bin.
/// </summary>
/// <param name="low">
/// With <paramref name="high"/> and <paramref name="logarithmic"/>: what is null follows from the model, or else from the first field.
/// </param>
internal sealed unsafe class Histogram(Box box, int bins, double? low, double? high, bool? logarithmic) : IStatistic
{
    public const string Key = "histogram";

    /// <summary>The range leaves out this much of each tail, in standard deviations of the Gaussian field.</summary>
    private const double Reach = 3.5;

    private Binning? binning;

    public string Name => Key;

    public int Bins => bins;

    public IReadOnlyList<Product> Inputs => [GridLease.Field(box)];

    public void Run(Realisation realisation)
    {
        Grid<float> field = realisation.Field;
        if (binning is null)
        {
            QuantileTable cells = CellHistogram.Of(field);
            binning = Choose(cells.At, cells.Moments);
        }

        using var counts = new PartialSums(field.Shape.X, bins + 2);
        realisation.Team.For(field.Shape.X, new Planes(field, binning, counts));
        realisation.Record(
            Name, [.. counts.Total()[1..^1].Select((count, bin) => count / field.Cells / (binning.Edge(bin + 1) - binning.Edge(bin)))]);
    }

    public StatisticLayout Describe(Theory? theory, Team team)
    {
        LocalMap? map = theory?.Field.Map;
        Binning chosen = binning = map is not null
            ? Choose(map.At, map.Moments)
            : binning ?? throw new InvalidOperationException("There is neither a model nor a field.");
        return new(
            Name,
            [Each("delta", bin => chosen.Edge(bin + 0.5)), Each("low", bin => chosen.Edge(bin)), Each("high", bin => chosen.Edge(bin + 1))],
            [Each("expected", Expected)])
        {
            Notes = ["The probability density of the density contrast: the share of cells with low <= delta < high, over high - low."],
        };

        double Expected(int bin)
        {
            double from = chosen.Edge(bin), to = chosen.Edge(bin + 1);
            return map is null ? double.NaN : (map.ShareBelow(to) - map.ShareBelow(from)) / (to - from);
        }

        Column Each(string name, Func<int, double> value) => new(name, [.. Enumerable.Range(0, bins).Select(value)]);
    }

    private Binning Choose(Func<double, double> atDeviate, Moments moments)
    {
        bool inLogs = logarithmic ?? ((low ?? 0) > -1 && atDeviate(-QuantileTable.Reach) >= -1 && moments.Skewness > 2);

        // Empty cells have no logarithm, so the range then starts above them.
        double first = -Reach;
        while (inLogs && first < 0 && atDeviate(first) <= -0.9999)
            first += 0.05;
        double offset = inLogs ? 1 : 0;
        double from = low ?? (Outwards(atDeviate(first) + offset, Math.Floor) - offset);
        double to = high ?? (Outwards(atDeviate(Reach) + offset, Math.Ceiling) - offset);
        if (from < to && (!inLogs || from > -1))
            return inLogs ? new(InLogs: true, Math.Log(1 + from), Math.Log(1 + to), bins) : new(InLogs: false, from, to, bins);
        string variable = inLogs ? " in ln(1 + δ)" : "";
        throw Refusal.Of(
            "histogram", $"The histogram cannot run from {from:G4} to {to:G4}{variable}. Set histogram.min and histogram.max.");

        // To two digits, so that the bins do not depend on the solver's last bits.
        static double Outwards(double value, Func<double, double> round)
        {
            double unit = value == 0 ? 1 : Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) - 1);
            return unit * round(Math.Round(value / unit, 4));
        }
    }

    private sealed record Binning(bool InLogs, double From, double To, int Bins)
    {
        public double Edge(double bin)
        {
            double value = From + ((To - From) * bin / Bins);
            return InLogs ? Math.Exp(value) - 1 : value;
        }
    }

    /// <summary>Counts 0 and Bins + 1 take what lies outside the range.</summary>
    private sealed record Planes(Grid<float> Field, Binning Binning, PartialSums Counts) : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            using var scratch = worker.Scratch();
            int* places = scratch.Take<int>(Field.Shape.Z), counts = scratch.TakeCleared<int>(Binning.Bins + 2);
            V from = V.Of(Binning.From), scale = V.Of(Binning.Bins / (Binning.To - Binning.From));
            V one = V.Of(1), last = V.Of(Binning.Bins + 1);
            for (int y = 0; y < Field.Shape.Y; y++)
            {
                float* row = Field.Row(x, y);
                for (int z = 0; z < Field.Shape.Z; z += V.Count)
                {
                    V value = Binning.InLogs ? LaneMath<V>.Log(V.Max(V.Load(row + z) + one, V.Of(1e-30))) : V.Load(row + z);
                    V place = V.Floor((value - from) * scale) + one;
                    V.Store((float*)places + z, V.ToWords(V.Min(place, last) & (place > default(V))));
                }

                for (int z = 0; z < Field.Shape.Z; z++)
                    counts[places[z]]++;
            }

            for (int bin = 0; bin < Binning.Bins + 2; bin++)
                Counts[x][bin] = counts[bin];
        }
    }
}
