using System.Diagnostics;
using System.Globalization;

namespace CovFlow.Perf;

/// <summary>The times of FFTW and healpy, which run in a process of their own. PYTHON names an interpreter that has them.</summary>
internal static class Yardsticks
{
    /// <summary>F(N), in seconds.</summary>
    public static double Fftw(int size) => Measure($"fft {size}");

    public static double Healpy(int nside, int lmax) => Measure($"sht {nside} {lmax}");

    private static double Measure(string job)
    {
        string python = Environment.GetEnvironmentVariable("PYTHON") ?? (File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3");
        var start = new ProcessStartInfo(python, [Repository.PathOf("Perf", "Ratios", "yardsticks.py"), .. job.Split(' ')]);
        string complaint = $"The yardsticks need pyfftw and healpy in {python}: on Debian, python3-pyfftw and python3-healpy.";
        return double.Parse(Trial.OutputOf(start, complaint), CultureInfo.InvariantCulture);
    }
}
