using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>Reads the target of a fit: plain columns, CovFlow's own summaries, or what powspec, pypower and nbodykit write.</summary>
internal static class MultipoleFile
{
    /// <summary>The statistics whose summaries can be fitted, in the order in which a folder is searched.</summary>
    public static readonly string[] Summaries = ["multipoles", "survey_power", "catalogue_power"];

    /// <param name="tracer">Whose auto-spectrum to take from a summary of several tracers.</param>
    public static MeasuredMultipoles Read(string path, List<CampaignMessage> messages, (int Index, string Name)? tracer = null)
    {
        path = Locate(path);
        MultipoleTable table = NbodykitJson.IsJson(path) ? NbodykitJson.Read(path) : MultipoleText.Read(path, messages);
        var columns = new MultipoleColumns(table, messages);
        MultipoleRows rows = new MultipoleBlocks(table, columns, messages).Select(tracer);
        double noise = NoiseToSubtract(table, columns, messages);
        int[] kept = UsableBins(path, rows, messages);

        double[]? Kept(double[]? values) => values is null ? null : [.. kept.Select(bin => values[bin])];
        double[]? Positive(double[]? values, string what)
        {
            if (Kept(values) is not { } found || found.All(double.IsNaN))
                return null;
            if (found.All(value => value is > 0 and < double.PositiveInfinity))
                return found;
            messages.Add(CampaignMessage.Warning($"{path}: the {what} are not all positive numbers, and are not used."));
            return null;
        }

        bool hasErrors = table.HasUsableErrors(messages);
        return new(path, [.. kept.Select(bin => rows.K[bin])], [.. kept.Select(bin => rows.Monopole[bin] - noise)])
        {
            Quadrupole = Kept(rows.Quadrupole),
            Modes = Positive(rows.Modes, "numbers of modes"),
            MonopoleError = hasErrors ? Positive(rows.MonopoleError, "errors of P0") : null,
            QuadrupoleError = hasErrors ? Positive(rows.QuadrupoleError, "errors of P2") : null,
            IsInRealSpace = table.IsInRealSpace,
            IsOfABox = table.Statistic is "multipoles" or "catalogue_power",
            IsOfASurvey = table.Statistic is "survey_power",
        };
    }

    /// <summary>The file that a path stands for: itself, or the summary in a statistic's or a campaign's folder.</summary>
    public static string Locate(string path)
    {
        if (!Directory.Exists(path))
            return path;
        // No one run writes both, so one of them is left from an earlier measurement.
        if (File.Exists(SummaryIn(path, "multipoles")) && File.Exists(SummaryIn(path, "survey_power")))
            throw new InputException($"{path} has both multipoles and survey_power. Name the folder of the one to fit.");
        return Summaries.Prepend("").Select(name => SummaryIn(path, name)).FirstOrDefault(File.Exists)
            ?? throw new InputException($"{path}: this folder has no summary.txt of {string.Join(", ", Summaries)}. Name a file.");
    }

    private static string SummaryIn(string folder, string statistic) => Path.Combine(folder, statistic, "summary.txt");

    private static double NoiseToSubtract(MultipoleTable table, MultipoleColumns columns, List<CampaignMessage> messages)
    {
        string path = table.Path;
        if (!columns.IsFromNbodykit)
        {
            if (table.Statistic is null)
                messages.Add(CampaignMessage.Note($"{path}: P0 is taken to have had its shot noise subtracted."));
            return 0;
        }

        if (table.ShotNoise is { } noise)
        {
            messages.Add(CampaignMessage.Note($"{path}: nbodykit leaves shot noise in, so the file's {noise:G6} was subtracted from P0."));
            return noise;
        }

        messages.Add(CampaignMessage.Warning(
            $"{path}: nbodykit leaves shot noise in P0. None is given, so it stays. To subtract it, add '# shotnoise = VALUE'."));
        return 0;
    }

    /// <summary>The bins that hold a measurement, by rising k.</summary>
    private static int[] UsableBins(string path, MultipoleRows rows, List<CampaignMessage> messages)
    {
        List<int> kept = [];
        for (int bin = 0; bin < rows.K.Length; bin++)
        {
            (double k, double monopole, double quadrupole) = (rows.K[bin], rows.Monopole[bin], rows.Quadrupole?[bin] ?? 0);
            if (k == 0 || rows.Modes?[bin] == 0 || double.IsNaN(k) || double.IsNaN(monopole) || double.IsNaN(quadrupole))
                continue;
            if (k < 0 || double.IsInfinity(k) || double.IsInfinity(monopole) || double.IsInfinity(quadrupole))
                throw new InputException(Invariant($"{rows.Where(bin)}: k = {k}, P0 = {monopole}. k must be positive, and all finite."));
            kept.Add(bin);
        }

        if (!kept.Any(bin => rows.Monopole[bin] > 0))
            throw new InputException($"{path}: no bin has modes and a positive P0.");
        if (kept.Count < rows.K.Length)
            messages.Add(CampaignMessage.Note($"{path}: {rows.K.Length - kept.Count} bins with k = 0, no modes or nan were left out."));
        int[] sorted = [.. kept.OrderBy(bin => rows.K[bin])];
        foreach ((int before, int bin) in sorted.Zip(sorted.Skip(1)))
        {
            if (rows.K[before] == rows.K[bin])
                throw new InputException(Invariant(
                    $"{rows.Where(bin)}: k = {rows.K[bin]} comes twice. Give one row a bin, or name a column 'ell' for the multipole."));
        }

        return sorted;
    }
}
