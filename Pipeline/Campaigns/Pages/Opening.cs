using static System.Globalization.CultureInfo;

namespace CovFlow.Campaigns;

/// <summary>The head of the report: can the covariance be trusted, are there enough realisations, and where is the file.</summary>
internal static class Opening
{
    /// <summary>Of a campaign's statistics, the file that is named is that of the first of these: the nearest to an observation.</summary>
    private static readonly string[] Leading = [SurveyPower.Key, AngularPower.Key, Multipoles.Key, CataloguePower.Key];

    public static Html Of(CampaignView view)
    {
        Sufficiency[] statistics = [.. view.Estimates.Select(each => new Sufficiency(each.Name, each.Count, view.ConvergenceOf(each)))];
        Sufficiency[] separate = [.. statistics.Where(statistic => statistic.Statistic != JointStatistic.Name)];
        Sufficiency leading = Leading.SelectMany(name => separate.Where(each => each.Statistic == name)).FirstOrDefault() ?? separate[0];
        return Html.Of($"""
            <div class="findings">
            {Card("trust", "Can I trust this covariance?", new Trust(view.Run).Judge())}
            {Card("enough", "Are there enough realisations?", Sufficiency.Judge(separate))}
            {Card("file", "Where is the file?", Files(leading, isAlone: statistics.Length == 1))}
            </div>
            {Panels.Warnings(view)}
            {(statistics.Length > 1 ? Table(statistics) : Html.Empty)}
            """);
    }

    private static Finding Files(Sufficiency first, bool isAlone)
    {
        if (first.Realisations < 2)
            return new(Grade.Bad, "There is none yet", "A covariance needs at least two realisations.");
        string inverse = first.Figures.Hartlap is null ? "" : ", and precision.npy is its inverse with Hartlap's factor";
        string others = isAlone ? "" : " The table lists the other statistics.";
        return new(Grade.Good, CovarianceFile(first),
            $"It is in the results folder. Beside it, summary.txt has the bins and the mean in the same order{inverse}.{others}");
    }

    private static string CovarianceFile(Sufficiency statistic) => $"{statistic.Statistic}/covariance.npy";

    private static Html Card(string id, string question, Finding finding) => Html.Of($"""
        <div id="{id}" class="{finding.Grade.ToString().ToLowerInvariant()}">
        <small>{question}</small><b>{finding.Answer}</b><p>{finding.Reason}</p>
        </div>
        """);

    private static Html Table(Sufficiency[] statistics) => Html.Of($"""
        <table>
        <tr><th>Covariance</th><th>Bins</th><th>Errors of a fit widen by</th>
        <th>Realisations for {Sufficiency.TolerableWidening:0%}</th></tr>
        {statistics.Select(Row)}
        </table>
        """);

    private static Html Row(Sufficiency statistic) => Html.Of($"""
        <tr><td>{CovarianceFile(statistic)}</td><td>{statistic.Figures.Bins}</td>
        <td>{statistic.Widening?.ToString("0.0%", InvariantCulture) ?? "–"}</td><td>{statistic.Needed}</td></tr>
        """);
}
