using CovFlow.Campaigns.Inputs;

namespace CovFlow.Campaigns;

/// <summary>The spectrum that a campaign asks for: the user's, with bias, smoothing and growth.</summary>
/// <param name="Redshift">The epoch that is simulated.</param>
internal sealed record InputSpectrum(PowerSpectrum Spectrum, double Redshift)
{
    public static InputSpectrum Read(CampaignSettings settings, Box box, Cosmology cosmology, List<CampaignMessage> messages)
    {
        SpectrumSettings wanted = settings.Spectrum;
        if (wanted.File is null)
            throw Refusal.Of("spectrum.file", $"spectrum.file is missing. Name a table of k and P(k).");
        SpectrumTable table = SpectrumFile.Read(wanted, cosmology.H);
        messages.AddRange(table.Notes.Select(note => CampaignMessage.Warning($"{note}")));
        var spectrum = new TabulatedSpectrum(table.K, table.Power);
        double epoch = table.Redshift ?? 0, redshift = settings.Redshift ?? epoch;
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(wanted.File));
        CheckCoverage(name, table, spectrum, box, Math.Sqrt(AliasSum.LargestSquare(box.Size, wanted.AliasOrder)) * box.Fundamental, messages);
        messages.Add(CampaignMessage.Note($"{name}: σ8 = {spectrum.Sigma(8):G4} at z = {epoch}."));

        var growth = new Growth(cosmology);
        double amplitude = wanted.Bias * growth.Factor(redshift) / growth.Factor(epoch);
        return new(spectrum.Scaled(amplitude * amplitude, wanted.Smoothing), redshift);
    }

    private static void CheckCoverage(string name, SpectrumTable table, TabulatedSpectrum spectrum, Box box, double highest, List<CampaignMessage> messages)
    {
        double first = table.K[0], last = table.K[^1];
        if (first > box.Nyquist / 2 || last < box.Nyquist / 2)
        {
            throw Refusal.Of(
                "spectrum.file",
                $"{name} covers k = {first:G3} to {last:G3} h/Mpc, but this grid needs {box.Fundamental:G3} to {box.Nyquist:G3}. Extend the table, or check spectrum.units and grid.box.");
        }

        if (first > box.Fundamental)
            messages.Add(CampaignMessage.Warning($"{name} is extrapolated as k^{spectrum.LowSlope:F2} from k = {first:G3} down to {box.Fundamental:G3} h/Mpc."));
        if (last < highest)
            messages.Add(CampaignMessage.Warning($"{name} is extrapolated as k^{spectrum.HighSlope:F2} from k = {last:G3} up to {highest:G3} h/Mpc."));
    }
}
