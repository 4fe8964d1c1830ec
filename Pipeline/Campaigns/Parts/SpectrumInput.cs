namespace CovFlow.Campaigns;

/// <summary>Reads the spectra that the settings name.</summary>
internal static class SpectrumInput
{
    /// <summary>σ8 today of any matter or galaxies lies between these. A factor (2π)³ in P, either way, does not.</summary>
    private const double LeastSigma8 = 0.2, GreatestSigma8 = 3;

    /// <summary>That of the <c>[spectrum]</c> section.</summary>
    public static InputSpectrum Read(CampaignSettings settings, List<CampaignMessage> messages)
    {
        SpectrumSettings wanted = settings.Spectrum;
        SpectrumAdjustment adjusted = AdjustmentOf(settings);
        if (wanted.Nonlinear == NonlinearModel.Halofit)
        {
            var (linear, linearEpoch) = ReadIsotropic(settings, messages);
            return HalofitInput.At([settings.Redshift ?? linearEpoch], linear, linearEpoch, adjusted, messages)[0];
        }

        if (!IsOnGrid(wanted))
        {
            var (spectrum, stated) = ReadIsotropic(settings, messages);
            return wanted is { File: null, PowerLaw: null } ? adjusted.OfLinear(spectrum, stated) : adjusted.Of(spectrum, stated);
        }

        RequireOwnUnits(wanted);
        double epoch = wanted.Redshift ?? 0;
        if (wanted.Redshift is null && settings.Redshift > 0)
        {
            string name = Path.GetFileName(wanted.File ?? wanted.ClonedField!);
            messages.Add(CampaignMessage.Warning(
                $"{name} is taken to be at z = 0, and is scaled by D² to z = {settings.Redshift}. If it is not, set spectrum.redshift."));
        }

        return wanted.File is { } array
            ? adjusted.Of(SpectrumArray.Read(array, adjusted.Box.Shape), epoch)
            : adjusted.Of(ContrastField.Spectrum(wanted.ClonedField!, adjusted.Box, settings.Distribution.Variable, messages), epoch);
    }

    /// <summary>Whether the source is a table of k and P(k), as against an array of modes or a formula.</summary>
    public static bool IsTable(SpectrumSettings settings) => settings.File is { } path && !(File.Exists(path) && NpyFile.IsNpy(path));

    /// <summary>A table of P_θθ, in the units of <c>[spectrum]</c>, and its epoch if it gives one.</summary>
    public static (PowerSpectrum Spectrum, double? Epoch) ReadDivergence(
        string path, CampaignSettings settings, List<CampaignMessage> messages)
    {
        Box box = settings.Grid.ToModel();
        SpectrumRequest request = RequestFor(path, settings.Spectrum);
        return SpectrumCoverage.Read(request, settings.Cosmology.H, box, box.Nyquist, "velocities.file", messages);
    }

    /// <summary>The one spectrum of a cone, or its several.</summary>
    public static InputSpectrum[] ReadAlongCone(CampaignSettings settings, LightConeSettings cone, List<CampaignMessage> messages)
    {
        const string Key = "light_cone.spectra";
        if (cone.Spectra is null && settings is { Redshift: null, Spectrum.Nonlinear: NonlinearModel.Halofit })
        {
            var (linear, epoch) = ReadIsotropic(settings, messages);
            return HalofitInput.At(HalofitInput.RedshiftsAlong(settings, cone, messages), linear, epoch, AdjustmentOf(settings), messages);
        }

        if (cone.Spectra is not { } paths)
            return [Read(settings, messages)];
        int count = cone.SpectraRedshifts?.Count ?? paths.Count;
        bool isOneFolder = paths.Count == 1 && Directory.Exists(paths[0]);
        if (count < 2 || (paths.Count != count && !isOneFolder))
        {
            const string Redshifts = "with as many spectra_redshifts unless their headers give them";
            throw Refusal.Of(Key, $"{Key} must name two tables or more, or one CosmoSIS folder, {Redshifts}.");
        }

        var inputs = new InputSpectrum[count];
        for (int i = 0; i < count; i++)
        {
            SpectrumSettings table = settings.Spectrum with { File = paths[isOneFolder ? 0 : i], Redshift = cone.SpectraRedshifts?[i] };
            inputs[i] = Read(settings with { Spectrum = table }, messages);
        }

        if (inputs.Any(input => input.Spectrum is not IsotropicSpectrum))
            throw Refusal.Of(Key, $"{Key} must be tables of k and P(k), not arrays.");
        if (inputs.DistinctBy(input => input.Redshift).Count() != count)
            throw Refusal.Of(Key, $"Two of {Key} are at the same redshift, or do not say theirs. Give light_cone.spectra_redshifts.");
        double first = inputs.Min(input => input.Redshift), last = inputs.Max(input => input.Redshift);
        if (first > cone.ZMin || last < cone.ZMax)
            messages.Add(CampaignMessage.Warning(
                $"The spectra cover only z = {first} to {last}. Outside that, the nearest is scaled by D²."));
        return inputs;
    }

    private static SpectrumAdjustment AdjustmentOf(CampaignSettings settings) =>
        new(settings.Grid.ToModel(), settings.Cosmology.ToModel(), settings.Redshift, settings.Spectrum.Bias, settings.Spectrum.Smoothing);

    private static bool IsOnGrid(SpectrumSettings wanted) =>
        wanted.ClonedField is not null || (wanted.File is not null && !IsTable(wanted));

    /// <summary>A table, a power law or the built-in spectrum, as it stands, with its epoch.</summary>
    private static (PowerSpectrum Spectrum, double Epoch) ReadIsotropic(CampaignSettings settings, List<CampaignMessage> messages)
    {
        Box box = settings.Grid.ToModel();
        SpectrumSettings wanted = settings.Spectrum;
        if (IsOnGrid(wanted))
        {
            throw Refusal.Of(
                "spectrum.nonlinear",
                $"halofit needs P(k) beyond the grid, which an array or a clone does not give. Use a table, or remove spectrum.nonlinear.");
        }

        if (wanted.File is { } path)
        {
            double highestK = wanted.Target == SpectrumTarget.Aliased ? AliasSum.HighestK(box, wanted.AliasOrder) : box.Nyquist;
            SpectrumRequest request = RequestFor(path, wanted) with
            {
                Redshift = wanted.Redshift,
                PreferredRedshift = settings.Redshift,
                Column = wanted.Column,
            };
            var (table, stated) = SpectrumCoverage.Read(request, settings.Cosmology.H, box, highestK, "spectrum.file", messages);
            messages.AddRange(Doubts(Path.GetFileName(Path.TrimEndingDirectorySeparator(path)), table.Sigma(8), stated, settings));
            return (table, stated ?? 0);
        }

        RequireOwnUnits(wanted);
        double epoch = wanted.Redshift ?? 0;
        if (wanted.PowerLaw is { } law)
            return (new PowerLaw(law.Amplitude, law.Index, law.Cutoff ? box.Nyquist : double.PositiveInfinity), epoch);
        messages.Add(CampaignMessage.Note(
            $"The spectrum is Eisenstein & Hu's linear one, with σ8 = {settings.Cosmology.Sigma8} at z = 0."));
        return (AdjustmentOf(settings).BuiltIn(epoch), epoch);
    }

    private static IEnumerable<CampaignMessage> Doubts(string name, double sigma8, double? epoch, CampaignSettings settings)
    {
        var growth = new Growth(settings.Cosmology.ToModel());
        double today = sigma8 * growth.Factor(0) / growth.Factor(epoch ?? 0);
        if (today is not (>= LeastSigma8 and <= GreatestSigma8))
        {
            const string Remedy = "Check its columns, and spectrum.units, spectrum.convention and spectrum.redshift.";
            yield return CampaignMessage.Warning($"{name} gives σ8 = {today:G3} at z = 0, which is implausible. {Remedy}");
        }

        if (epoch is null && (settings.Redshift ?? settings.LightCone?.ZMax) is > 0 and double z)
        {
            double factor = growth.Factor(z) / growth.Factor(0);
            FormattableString scaling = $"P is multiplied by D² = {factor * factor:G3} for z = {z:G4}";
            FormattableString change = $"σ8 goes from {sigma8:G4} to {sigma8 * factor:G4}";
            yield return CampaignMessage.Warning(
                $"{name} gives no redshift, and is taken for z = 0. {scaling}, so {change}. Set spectrum.redshift to the table's own.");
        }
    }

    private static void RequireOwnUnits(SpectrumSettings wanted)
    {
        if (wanted.Units != WavenumberUnits.HPerMpc || wanted.Convention != PowerConvention.Class)
        {
            throw Refusal.Of(
                "spectrum", $"spectrum.units and spectrum.convention apply only to a table. Remove them, and use h/Mpc and (Mpc/h)³.");
        }
    }

    private static SpectrumRequest RequestFor(string path, SpectrumSettings settings) =>
        new() { File = path, Units = settings.Units, Convention = settings.Convention };
}
