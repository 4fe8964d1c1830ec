namespace CovFlow.Campaigns;

/// <summary>The input spectrum at each redshift of a cone: one table scaled by b²D², or several with that growth between them.</summary>
internal sealed class ConeSpectra
{
    private readonly Func<double, double> growth;
    private readonly (double Redshift, GridSpectrum Spectrum)[] tables;

    public ConeSpectra(CampaignSettings settings, LightConeSettings cone, List<CampaignMessage> messages)
    {
        growth = new Growth(settings.Cosmology.ToModel()).Factor;
        Bias = SurveyInput.ReadBias(cone, messages);
        if (cone.Spectra is null && cone.SpectraRedshifts is not null)
            throw Refusal.Of("light_cone.spectra_redshifts", $"light_cone.spectra_redshifts goes with light_cone.spectra.");
        InputSpectrum[] inputs = cone.Spectra is { } paths
            ? ReadSeveral(settings, cone, paths, messages)
            : [InputSpectrum.Read(settings, messages)];

        // Each is kept as it would be at z = 0 under linear growth, so that what is interpolated is only what departs from that.
        tables =
        [
            .. inputs.OrderBy(input => input.Redshift)
                .Select(input => (input.Redshift, input.Spectrum.Scaled(Math.Pow(growth(input.Redshift), -2)))),
        ];
        if (tables.Length > 1 && (tables[0].Redshift > cone.ZMin || tables[^1].Redshift < cone.ZMax))
            messages.Add(CampaignMessage.Warning(
                $"The spectra cover only z = {tables[0].Redshift} to {tables[^1].Redshift}. Outside that, the nearest is scaled by D²."));
    }

    /// <summary>The redshifts of the tables, if there are several.</summary>
    public IEnumerable<double> Corners => tables.Length > 1 ? tables.Select(table => table.Redshift) : [];

    public Func<double, double> Bias { get; }

    /// <summary>b(z) D(z).</summary>
    public double Amplitude(double redshift) => Bias(redshift) * growth(redshift);

    public GridSpectrum At(double redshift)
    {
        var (index, next) = new ConeSpectrum<int>([.. tables.Select(table => table.Redshift)], [], _ => 1).Place(redshift);
        GridSpectrum today =
            next > 0 && (tables[index].Spectrum, tables[index + 1].Spectrum) is (IsotropicSpectrum from, IsotropicSpectrum to)
            ? new IsotropicSpectrum(from.Box, from.Spectrum.Towards(to.Spectrum, next))
            : tables[index].Spectrum;
        return today.Scaled(Math.Pow(Amplitude(redshift), 2));
    }

    private static InputSpectrum[] ReadSeveral(
        CampaignSettings settings, LightConeSettings cone, IReadOnlyList<string> paths, List<CampaignMessage> messages)
    {
        const string Key = "light_cone.spectra";
        if (cone.Method != ConeMethod.Shell)
            throw Refusal.Of(Key, $"{Key} needs method = \"shell\": the other methods scale one spectrum.");
        if (settings.Spectrum is not { File: null, PowerLaw: null, ClonedField: null, Redshift: null })
            throw Refusal.Of(Key, $"{Key} takes the place of the source and redshift in [spectrum]. Remove those.");
        int count = cone.SpectraRedshifts?.Count ?? paths.Count;
        if (count < 2 || (paths.Count != count && !(paths.Count == 1 && Directory.Exists(paths[0]))))
            throw Refusal.Of(
                Key,
                $"{Key} must name two tables or more, or one CosmoSIS folder, with as many spectra_redshifts unless their headers give them.");

        InputSpectrum[] inputs = [.. Enumerable.Range(0, count).Select(i =>
            InputSpectrum.Read(
                settings with { Spectrum = settings.Spectrum with { File = paths[i % paths.Count], Redshift = cone.SpectraRedshifts?[i] } },
                messages))];
        if (inputs.Any(input => input.Spectrum is not IsotropicSpectrum))
            throw Refusal.Of(Key, $"{Key} must be tables of k and P(k), not arrays.");
        return inputs.DistinctBy(input => input.Redshift).Count() == count
            ? inputs
            : throw Refusal.Of(Key, $"Two of {Key} are at the same redshift, or do not say theirs. Give light_cone.spectra_redshifts.");
    }
}
