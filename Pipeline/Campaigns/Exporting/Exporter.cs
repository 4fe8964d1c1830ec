namespace CovFlow.Campaigns;

/// <summary>Chooses the statistic and the writer of an export, and says what the result lacks.</summary>
internal static class Exporter
{
    public static ExportOutcome Write(Export request)
    {
        if (!Enum.IsDefined(request.Format))
            throw new InputException($"{request.Format} is not a format. Choose {Names(Enum.GetValues<ExportFormat>())}.");
        List<CampaignMessage> messages = [];
        using var source = ExportSource.Open(request.Folder, messages);
        CheckDestination(request.File, request.Folder, source.Layouts);
        StatisticLayout layout = Choose(request, source.Layouts, messages);
        int[] rows = ExportCuts.RowsOf(request, layout.Name == JointStatistic.Name ? [.. source.Layouts.SkipLast(1)] : [layout]);
        var vector = new DataVector(layout, rows, source.Estimate(layout, rows), new ExportFacts(source.Run, layout));
        messages.AddRange(Shortfalls(vector, source));
        IReadOnlyList<string> files = request.Format switch
        {
            ExportFormat.Sacc => SaccFile.Write(request.File, vector),
            ExportFormat.Twopoint => TwopointFile.Write(request.File, vector, messages),
            ExportFormat.Lsstypes => LsstypesFile.Write(request.File, vector, messages),
            _ => TextFiles.Write(request.File, vector),
        };
        return new(layout.Name, rows.Length, vector.Estimate.Count, files, messages);
    }

    /// <summary>out.txt and "window" give out.window.txt.</summary>
    public static string Beside(string path, string part) => Path.ChangeExtension(path, part + Path.GetExtension(path));

    private static bool IsOfACone(string statistic) => statistic is AngularPower.Key or SurveyPower.Key;

    private static bool Holds(ExportFormat format, string statistic) => format switch
    {
        ExportFormat.Sacc or ExportFormat.Twopoint => statistic == AngularPower.Key,
        ExportFormat.Lsstypes =>
            statistic is FieldPower.Key or CataloguePower.Key or Multipoles.Key or SurveyPower.Key or CorrelationFunction.Key,
        _ => true,
    };

    private static StatisticLayout Choose(Export request, IReadOnlyList<StatisticLayout> layouts, List<CampaignMessage> messages)
    {
        string all = string.Join(", ", layouts.Select(layout => layout.Name)), format = Choices.NameOf(request.Format);
        StatisticLayout[] wanted = [.. layouts.Where(layout => request.Statistic is null || layout.Name == request.Statistic)];
        if (wanted.Length == 0)
            throw new InputException($"{request.Folder} has no statistic \"{Excerpt.Of(request.Statistic ?? "")}\". It has {all}.");

        StatisticLayout[] held = [.. wanted.Where(layout => Holds(request.Format, layout.Name))];
        if (held.Length == 0)
        {
            IEnumerable<string> advice = wanted.Select(layout =>
                $"For {layout.Name}, use {Names(Enum.GetValues<ExportFormat>().Where(other => Holds(other, layout.Name)))}.");
            throw new InputException(
                $"The {format} format cannot hold {string.Join(" or ", wanted.Select(layout => layout.Name))}. {string.Join(' ', advice)}");
        }

        if (held.Length > 1)
        {
            throw new InputException($"{request.Folder} has several statistics that {format} can hold: "
                + $"{string.Join(", ", held.Select(layout => layout.Name))}. Choose one with --statistic.");
        }

        if (wanted.Length > 1)
            messages.Add(CampaignMessage.Note($"Of {all}, the {format} format holds only {held[0].Name}."));
        return held[0];
    }

    private static string Names(IEnumerable<ExportFormat> formats) => string.Join(" or ", formats.Select(format => Choices.NameOf(format)));

    private static void CheckDestination(string file, string folder, IReadOnlyList<StatisticLayout> layouts)
    {
        if (string.IsNullOrWhiteSpace(file) || Directory.Exists(file) || Path.EndsInDirectorySeparator(file))
            throw new InputException($"\"{file}\" is not the name of a file. Give the file to write with --out.");

        string[] place = Path.GetRelativePath(folder, file).ToLowerInvariant().Split(Path.DirectorySeparatorChar);
        bool isOfAStatistic = place is [var parent, var name] && layouts.Any(layout => layout.Name == parent)
            && (name == ResultWriter.SummaryFile || Path.GetExtension(name) == ".npy");
        if (isOfAStatistic || place is [.., Ledger.FileName] or [RunFile.FileName or Report.FileName])
            throw new InputException($"{file} is the name of a campaign's own results, which an export would overwrite. Choose another.");
    }

    private static IEnumerable<CampaignMessage> Shortfalls(DataVector vector, ExportSource source)
    {
        bool isMeasurement = source.IsMeasurement;
        var (name, draws, bins) = (vector.Name, vector.Estimate.IndependentDraws, vector.Rows.Length);
        if (!vector.HasCovariance)
            yield return CampaignMessage.Warning(
                $"No covariance is written: one {(isMeasurement ? "measurement" : "realisation")} has none.");
        else if (draws < bins + 3)
            yield return CampaignMessage.Warning(
                $"The covariance has no unbiased inverse: {bins} bins need {bins + 3} independent draws, and there are {draws}.");

        if (name == JointStatistic.Name && source.Layouts.Any(layout => IsOfACone(layout.Name)))
            yield return CampaignMessage.Note($"The windows and n(z) of a cone are exported with each statistic, and not with their join.");
        if (!IsOfACone(name))
            yield break;

        string elsewhere = isMeasurement
            ? "A campaign of the same survey has this."
            : "An earlier CovFlow started the folder; a new run of the campaign has this.";
        if (vector.Distributions is null)
            yield return Lack("n(z)", elsewhere);
        if (vector.Array(BandWindows.Name) is not null || vector.Array(SurveyLayout.MatrixName) is not null)
            yield break;
        string tooLarge = BandWindows.NoteOn([]);
        string windows = name == AngularPower.Key ? "band-power windows" : "window matrix";
        yield return Lack(windows, vector.Layout.Notes.Contains(tooLarge) ? tooLarge : elsewhere);

        static CampaignMessage Lack(string what, string reason) =>
            CampaignMessage.Warning($"The folder has no {what}, so the export has none. {reason}");
    }
}
