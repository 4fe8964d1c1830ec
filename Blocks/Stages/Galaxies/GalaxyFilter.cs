using System.Numerics.Tensors;

namespace CovFlow.Stages;

/// <summary>b_L(k) on a grid's modes, with the window of sampling in cells divided out.</summary>
internal sealed class GalaxyFilter : IDisposable
{
    public GalaxyFilter(Box box, Octant linearPower, Func<double, double> lagrangianBias, Team team)
    {
        using var squared = new Octant(box.Shape);
        squared.ForRows(team, (_, _, row) => row.Fill(1));
        TableTarget.MakeUpForWindow(squared, interpolationOrder: 1, team);
        using Octant factors = new IsotropicSpectrum(box, new Function(lagrangianBias)).OnGrid(0, team);
        factors.ForRows(team, (x, z, row) =>
        {
            Span<double> window = squared.Row(x, z);
            TensorPrimitives.Sqrt(window, window);
            TensorPrimitives.Multiply(row, window, row);
            TensorPrimitives.Multiply(row, row, window);
            TensorPrimitives.Multiply(window, linearPower.Row(x, z), window);
        });
        Response = Math.Sqrt(box.Variance(squared, team));
        Factors = ModeAmplitudes.OfFactors(factors, team);
    }

    public ModeAmplitudes Factors { get; }

    /// <summary>The rms of the filtered linear field.</summary>
    public double Response { get; }

    public void Dispose() => Factors.Dispose();

    private sealed class Function(Func<double, double> at) : PowerSpectrum
    {
        public override double At(double k) => at(k);
    }
}
