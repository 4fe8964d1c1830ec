namespace CovFlow.Campaigns;

/// <summary>The spectrum that a campaign asks for: the user's, with bias, smoothing and growth.</summary>
/// <param name="Redshift">The epoch that is simulated.</param>
internal sealed record InputSpectrum(GridSpectrum Spectrum, double Redshift)
{
    public static InputSpectrum Read(CampaignSettings settings, List<CampaignMessage> messages)
    {
        var box = new Box(settings.Grid.Size, settings.Grid.Box);
        Cosmology cosmology = settings.Cosmology.ToModel();
        SpectrumSettings wanted = settings.Spectrum;
        if (((object?[])[wanted.File, wanted.PowerLaw, wanted.ClonedField]).Count(source => source is not null) > 1)
            throw Refusal.Of("spectrum", $"[spectrum] has more than one of file, power_law and clone. Keep one.");
        bool isArray = wanted.File is not null && File.Exists(wanted.File) && NpyFile.IsNpy(wanted.File);
        if ((wanted.File is null || isArray) && (wanted.Units != WavenumberUnits.HPerMpc || wanted.Convention != PowerConvention.Class))
            throw Refusal.Of(
                "spectrum", $"spectrum.units and spectrum.convention apply only to a table. Remove them, and use h/Mpc and (Mpc/h)³.");

        var growth = new Growth(cosmology);
        double epoch = wanted.Redshift ?? 0;
        if (isArray || wanted.ClonedField is not null)
        {
            Func<int, int, int, double> power = wanted.ClonedField is { } clone
                ? ClonedSpectrum(clone, box, settings.Distribution.Variable)
                : SpectrumArray.Read(wanted.File!, box.Size);
            double factor = Factor(), width = wanted.Smoothing * box.Fundamental;
            return new(
                new SampledSpectrum(box, (x, y, z) => factor * power(x, y, z) * Math.Exp(-width * width * ((x * x) + (y * y) + (z * z)))),
                settings.Redshift ?? epoch);
        }

        PowerSpectrum spectrum;
        if (wanted.PowerLaw is { } law)
            spectrum = new PowerLaw(law.Amplitude, law.Index, law.Cutoff ? box.Nyquist : double.PositiveInfinity);
        else if (wanted.File is not null)
            (spectrum, epoch) = ReadTable(wanted, box, cosmology.H, messages) is var (table, stated) ? (table, stated ?? 0) : default;
        else
            spectrum = EisensteinHu.Normalised(cosmology).Scaled(Math.Pow(growth.Factor(epoch), 2));
        if (wanted is { File: null, PowerLaw: null })
            messages.Add(CampaignMessage.Note($"The spectrum is Eisenstein & Hu's linear one, with σ8 = {cosmology.Sigma8} at z = 0."));
        return new(new IsotropicSpectrum(box, spectrum.Scaled(Factor(), wanted.Smoothing)), settings.Redshift ?? epoch);

        double Factor() => Math.Pow(wanted.Bias * growth.Factor(settings.Redshift ?? epoch) / growth.Factor(epoch), 2);
    }

    /// <summary>Reads a table, checks that it covers the grid, and says what it found.</summary>
    public static (PowerSpectrum Spectrum, double? Epoch) ReadTable(
        SpectrumSettings settings, Box box, double h, List<CampaignMessage> messages, string key = "spectrum.file")
    {
        SpectrumTable table = SpectrumFile.Read(new() { File = settings.File!, Redshift = settings.Redshift, Units = settings.Units, Convention = settings.Convention }, h);
        messages.AddRange(table.Notes.Select(note => CampaignMessage.Warning($"{note}")));
        var spectrum = new TabulatedSpectrum(table.K, table.Power);
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(settings.File ?? ""));
        double first = table.K[0], last = table.K[^1];
        double highest = settings.Target == SpectrumTarget.Aliased
            ? Math.Sqrt(AliasSum.LargestSquare(box.Size, settings.AliasOrder)) * box.Fundamental
            : box.Nyquist;
        if (first > box.Nyquist / 2 || last < box.Nyquist / 2)
        {
            throw Refusal.Of(
                key,
                $"{name} covers k = {first:G3} to {last:G3} h/Mpc, but this grid needs {box.Fundamental:G3} to {box.Nyquist:G3}. Extend the table, or check spectrum.units and grid.box.");
        }

        if (first > box.Fundamental)
            messages.Add(CampaignMessage.Warning(
                $"{name} is extrapolated as k^{spectrum.LowSlope:F2} from k = {first:G3} down to {box.Fundamental:G3} h/Mpc."));
        if (last < highest)
            messages.Add(CampaignMessage.Warning(
                $"{name} is extrapolated as k^{spectrum.HighSlope:F2} from k = {last:G3} up to {highest:G3} h/Mpc."));
        messages.Add(CampaignMessage.Note(
            $"{name}: σ8 = {spectrum.Sigma(8):G4} {(table.Redshift is { } epoch ? FormattableString.Invariant($"at z = {epoch}") : "as it stands, with no redshift given")}."));
        return (spectrum, table.Redshift);
    }

    /// <summary>The field's own mean power in each shell, corners included, so that it also has the field's variance.</summary>
    private static Func<int, int, int, double> ClonedSpectrum(string path, Box box, DensityVariable? variable)
    {
        using var team = new Team(1);
        using Grid<float> field = ContrastField.Load(path, variable, team, []);
        if (field.Size != box.Size)
            throw Refusal.Of(
                "grid.size", $"grid.size = {box.Size}, but the cloned field {path} has {field.Size}³ cells. Make them the same.");
        GridFft<float>.Forward(field, field, team);
        double[] power = RadialBins.Power(field, box, team);
        power[0] = 0;
        return (x, y, z) => power[RadialBins.IndexOf(x, y, z)];
    }
}
