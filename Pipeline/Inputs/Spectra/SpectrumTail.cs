using MathNet.Numerics.Statistics;

namespace CovFlow.Inputs;

/// <summary>Keeps a table's noisy end from steering its extrapolation. A smooth table is continued through its last two rows.</summary>
/// <remarks>A slope is d ln P/d ln k between two rows, and a bend is the change from one slope to the next.</remarks>
internal sealed class SpectrumTail(double[] k, double[] power)
{
    /// <summary>Shorter tables are sketches, in which a kink is meant.</summary>
    private const int FewestRows = 8;

    private const int MostStrays = 3;

    /// <summary>A slope that is off by less than this is left alone.</summary>
    private const double SlopeTolerance = 0.5;

    /// <summary>A stray row bends the table so many times more than the rows before it do.</summary>
    private const double StrayRatio = 5;

    /// <summary>Acoustic wiggles change the slope by less than this in a unit of ln k.</summary>
    private const double SharpestCurvature = 30;

    /// <summary>The trend is that of the rows within this factor of the last k.</summary>
    private const double TrendRange = 2;

    public TabulatedSpectrum ToSpectrum(string name, List<CampaignMessage> messages)
    {
        int last = k.Length - 1;
        while (last >= FewestRows && k.Length - last <= MostStrays && IsStray(last))
            last--;
        if (last < k.Length - 1)
            Warn($"{name} leaves its trend after k = {k[last]:G4} h/Mpc. The rows from there on were left out.");

        double? slope = last >= FewestRows ? SteadierSlope(last) : null;
        if (slope is not null)
            Warn($"{name} is noisy or turns up at its end, where it goes as k^{Slope(last):F1}. It is continued as k^{slope:F2}.");
        return new(k[..(last + 1)], power[..(last + 1)], slope);

        void Warn(FormattableString text) => messages.Add(CampaignMessage.Warning(text) with { Correction = Corrections.SpectrumTail });
    }

    private double Slope(int from, int to) => Math.Log(power[to] / power[from]) / Math.Log(k[to] / k[from]);

    private double Slope(int row) => Slope(row - 1, row);

    private double Bend(int row) => Slope(row) - Slope(row - 1);

    /// <summary>The distance in ln k over which a bend is made.</summary>
    private double Step(int row) => Math.Log(k[row] / k[row - 2]) / 2;

    /// <summary>Whether the slope into this row is spoilt by it or by the row before.</summary>
    private bool IsStray(int row)
    {
        double usual = Enumerable.Range(row - 6, 4).Max(before => Math.Abs(Bend(before)) * Math.Max(1, Step(row) / Step(before)));
        return Math.Abs(Bend(row)) > Math.Max(SlopeTolerance, StrayRatio * usual) && !IsCutOff(row);
    }

    /// <summary>A filter such as exp(−k²R²) bends the table down, by a like factor more at each row.</summary>
    private bool IsCutOff(int row)
    {
        double widening = Math.Max(1, Step(row) * Step(row) / (Step(row - 1) * Step(row - 1)));
        double greatestRatio = StrayRatio * widening * Math.Exp(2 * Step(row));
        return Bend(row) < 0 && Bend(row - 1) < 0 && Bend(row) / Bend(row - 1) < greatestRatio;
    }

    /// <summary>The trend's slope, if the last rows are jagged or turn up as aliased power does. Otherwise null.</summary>
    private double? SteadierSlope(int last)
    {
        int first = Math.Min(last - 5, Array.FindIndex(k, value => value * TrendRange >= k[last])), half = (last - first + 1) / 2;
        double trend = Enumerable.Range(first, half).Select(row => Slope(row, row + half)).Median();
        bool hasFallen = power[last] < power.Max() / 2;
        bool isJagged = Enumerable.Range(last - 2, 3).Any(row =>
            Math.Abs(Bend(row)) > Math.Max(SlopeTolerance, SharpestCurvature * Step(row)) && Bend(row) * Bend(row - 1) < 0);
        bool turnsUp = hasFallen && Slope(last) > 1;
        if (!turnsUp && !(isJagged && Math.Abs(Slope(last) - trend) > SlopeTolerance))
            return null;
        return hasFallen ? Math.Min(trend, 0) : trend;
    }
}
