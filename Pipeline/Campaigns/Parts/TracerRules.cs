using static CovFlow.Campaigns.CombinationRules;

namespace CovFlow.Campaigns;

/// <summary>The <see cref="CombinationRules"/> of <c>[[tracers]]</c>.</summary>
internal static class TracerRules
{
    private const int MostTracers = 16, LongestName = 64;

    /// <summary>The dotted key of one of a tracer's settings.</summary>
    public static string KeyOf(int index, string name) => $"tracers.{SettingTable.NameOf(index)}.{name}";

    public static void Check(CampaignSettings settings)
    {
        if (settings.Tracers is not { } tracers)
            return;
        Forbid(
            settings.Catalogue is not null,
            "catalogue",
            $"[catalogue] is the short form of one tracer, and does not go with [[tracers]]. Make it another [[tracers]] table.");
        Forbid(tracers.Count is 0 or > MostTracers, "tracers", $"There must be from 1 to {MostTracers} [[tracers]], not {tracers.Count}.");
        HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, tracer) in tracers.Index())
        {
            CheckName(KeyOf(index, "name"), tracer.NameAt(index), names);
            string density = KeyOf(index, "density");
            bool hasTable = settings.LightCone is { } cone && (tracer.Nz ?? cone.Nz ?? tracer.Randoms ?? cone.Randoms) is not null;
            string randoms = KeyOf(index, "randoms");
            Forbid(tracer is { Mask: not null, Randoms: not null }, randoms, $"{randoms} takes the place of mask. Keep one.");
            Forbid(tracer.Density is null && !hasTable, density, $"{density} is missing, and has no default. Add it under [[tracers]].");
            if (settings.Lagrangian is null)
                CheckUnfitted(index, tracer);
            else
                CheckGalaxies(index, tracer, settings.Lagrangian.Scheme);
            if (settings.LightCone is null)
                CheckInABox(index, tracer);
        }
    }

    /// <summary>
    /// A name goes into those of files, on file systems that may ignore case. One of digits would read as a number in --set.
    /// </summary>
    private static void CheckName(string key, string name, HashSet<string> taken)
    {
        bool isPlain = name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-');
        string quoted = TomlLiteral.Of(Excerpt.Of(name));
        Forbid(
            !isPlain || name.Length > LongestName || name.All(char.IsAsciiDigit) || name[0] == '-',
            key,
            $"{key} = {quoted} cannot name files. Use up to {LongestName} letters, digits, '_' and '-': not digits alone, nor '-' first.");
        Forbid(!taken.Add(name), key, $"{key} = {quoted} is the name of an earlier tracer. Names must differ by more than their case.");
    }

    private static void CheckUnfitted(int index, TracerSettings tracer)
    {
        (string, object?)[] keys =
        [
            ("fit", tracer.Fit), ("fit_window", tracer.FitWindow), ("fit_k_max", tracer.FitKMax),
            ("scale_k", tracer.ScaleK), ("scale_bias", tracer.ScaleBias),
        ];
        ForbidAny(index, keys, "needs [lagrangian]: a tracer of a transformed field has the shape of [spectrum], times its bias squared");
        ForbidAny(index, [("dispersion_tail", tracer.DispersionTail)], "needs [lagrangian]: a transformed field's dispersion is Gaussian");
        ForbidAny(index, [("velocity_bias", tracer.VelocityBias)], "needs [lagrangian]: a transformed field's tracers share one velocity");
    }

    private static void CheckGalaxies(int index, TracerSettings tracer, LagrangianScheme scheme)
    {
        (string, object?)[] fitted = [("bias", tracer.Bias), ("scale_k", tracer.ScaleK), ("scale_bias", tracer.ScaleBias)];
        if (tracer.Fit is null)
            ForbidAny(index, [("fit_k_max", tracer.FitKMax), ("fit_window", tracer.FitWindow)], "goes with fit");
        else
            ForbidAny(index, fitted, "is what fit finds. Remove one");
        if (scheme == LagrangianScheme.Itam)
            ForbidAny(index, [("fit", tracer.Fit)], "makes boxes of its own, and scheme = \"itam\" is bound to one. Choose another scheme");

        IReadOnlyList<double> wavenumbers = tracer.ScaleK ?? [];
        string key = KeyOf(index, "scale_k");
        Forbid(wavenumbers.Count != (tracer.ScaleBias?.Count ?? 0), key, $"{key} and scale_bias must be lists of the same length.");
        Forbid(wavenumbers.Zip(wavenumbers.Skip(1)).Any(pair => pair.First >= pair.Second), key, $"{key} must be rising.");
        Forbid(wavenumbers.Count > 0 && tracer.Bias is null, key, $"{key} needs bias, which is its value at k = 0.");
    }

    private static void CheckInABox(int index, TracerSettings tracer)
    {
        (string, object?)[] keys =
        [
            ("nz", tracer.Nz), ("nz_units", tracer.NzUnits), ("bz", tracer.Bz), ("photo_z", tracer.PhotoZ),
            ("fit_window", tracer.FitWindow), ("mask", tracer.Mask), ("randoms", tracer.Randoms),
            ("nz_column", tracer.NzColumn), ("bz_column", tracer.BzColumn), ("mask_column", tracer.MaskColumn),
        ];
        ForbidAny(index, keys, "needs a [light_cone] section");
    }

    private static void ForbidAny(int index, (string Name, object? Value)[] keys, string reason)
    {
        foreach (var (name, value) in keys)
            Forbid(value is not null, KeyOf(index, name), $"{KeyOf(index, name)} {reason}.");
    }
}
