namespace CovFlow.Tests.Inputs;

/// <summary>A smooth spectrum with a turnover, and the wavenumbers of a table of it.</summary>
internal static class SampleSpectrum
{
    public static double[] K { get; } = [.. Enumerable.Range(0, 40).Select(i => 1e-3 * Math.Pow(1.25, i))];

    public static double Power(double k) => 2e6 * k / Math.Pow(1 + (k / 0.03), 3.3);
}
