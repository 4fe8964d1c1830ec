namespace CovFlow.Inputs;

/// <summary>A power spectrum in the CLASS convention.</summary>
/// <param name="K">Positive and ascending, in h/Mpc.</param>
/// <param name="Power">Positive, in (Mpc/h)³.</param>
/// <param name="Redshift">The epoch of the table, if the settings or the file give it.</param>
/// <param name="Notes">What was inferred or left out.</param>
internal sealed record SpectrumTable(double[] K, double[] Power, double? Redshift, IReadOnlyList<string> Notes)
{
    /// <summary>Whether the first release read the same file otherwise.</summary>
    public bool IsCorrected { get; init; }
}

/// <summary>Reads the file or folder of <c>spectrum.file</c>.</summary>
internal static class SpectrumFile
{
    public static SpectrumTable Read(SpectrumRequest request, double h)
    {
        string path = request.File;
        SpectrumTable table = Directory.Exists(path) ? CosmosisFolder.Read(path, request) : SpectrumText.Read(request);

        double unit = request.Units == WavenumberUnits.PerMpc ? h : 1;
        double powerScale = unit * unit * unit * (request.Convention == PowerConvention.Covmos ? Math.Pow(Math.Tau, 3) : 1);
        return table with { K = [.. table.K.Select(k => k / unit)], Power = [.. table.Power.Select(power => power * powerScale)] };
    }
}
