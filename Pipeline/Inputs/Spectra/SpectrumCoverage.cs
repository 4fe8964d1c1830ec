using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>Reads a table of P(k) for a grid: it checks that the table covers the grid, and says what it found.</summary>
internal static class SpectrumCoverage
{
    /// <param name="highestK">The greatest wavenumber that will be asked of it.</param>
    /// <param name="key">The setting that names the table.</param>
    public static (PowerSpectrum Spectrum, double? Epoch) Read(
        SpectrumRequest request, double h, Box box, double highestK, string key, List<CampaignMessage> messages)
    {
        SpectrumTable table = SpectrumFile.Read(request, h);
        messages.AddRange(table.Notes.Select(note => CampaignMessage.Warning($"{note}")));
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(request.File));
        TabulatedSpectrum spectrum = new SpectrumTail(table.K, table.Power).ToSpectrum(name, messages);
        double first = table.K[0], last = table.K[^1];
        if (first > box.Nyquist / 2 || last < box.Nyquist / 2)
        {
            const string Remedy = "Extend the table, or check spectrum.units and grid.box.";
            throw Refusal.Of(
                key,
                $"{name} covers k = {first:G3} to {last:G3} h/Mpc, but this grid needs {box.Fundamental:G3} to {box.Nyquist:G3}. {Remedy}");
        }

        if (first > box.Fundamental)
        {
            messages.Add(CampaignMessage.Warning(
                $"{name} is extrapolated as k^{spectrum.LowSlope:F2} from k = {first:G3} down to {box.Fundamental:G3} h/Mpc."));
        }

        if (last < highestK)
        {
            messages.Add(CampaignMessage.Warning(
                $"{name} is extrapolated as k^{spectrum.HighSlope:F2} from k = {last:G3} up to {highestK:G3} h/Mpc."));
        }

        string epoch = table.Redshift is { } z ? Invariant($"at z = {z}") : "as it stands, with no redshift given";
        Feature? correction = table.IsCorrected ? Corrections.Spectrum : null;
        messages.Add(CampaignMessage.Note($"{name}: σ8 = {spectrum.Sigma(8):G4} {epoch}.") with { Correction = correction });
        return (spectrum, table.Redshift);
    }
}
