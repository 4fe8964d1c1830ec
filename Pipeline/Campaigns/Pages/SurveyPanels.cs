using static System.Globalization.CultureInfo;

namespace CovFlow.Campaigns;

/// <summary>The footprint and n(z) of each of a cone's tracers, in the report.</summary>
internal static class SurveyPanels
{
    public static Html All(string folder)
    {
        SurveyPicture[] surveys = SurveyPicture.Read(folder);
        return Html.Join(surveys.Select(survey => Panel(survey, surveys.Length > 1 ? $"Survey of {survey.Tracer}" : "Survey")));
    }

    private static Html Panel(SurveyPicture survey, string title)
    {
        var density = new Chart("n(z) at full completeness", new("redshift"), new("n̄ [10⁻⁴ (h/Mpc)³]", Minimum: 0));
        List<string> charts = [density.Line(null, survey.Redshifts, [.. survey.Density.Select(value => 1e4 * value)], 0).ToSvg()];
        if (survey.Footprint is { Percent: [[_, ..], ..] } sky)
            charts.Insert(0, Footprint(sky));
        return Html.Of($"""
            <section class="survey">
            <h2>{title}</h2>
            <div class="tiles small">
            {Panels.Tile("effective area [deg²]", survey.Area.ToString("N0", InvariantCulture))}
            {Panels.Tile("mean number of objects", survey.Objects.ToString("N0", InvariantCulture))}
            </div>
            <div class="figures">{charts.Select(Panels.Figure)}</div>
            </section>
            """);
    }

    private static string Footprint(SkyPicture sky)
    {
        double[,] values = new double[sky.Percent.Length, sky.Percent[0].Length];
        for (int column = 0; column < values.GetLength(0); column++)
        {
            for (int row = 0; row < values.GetLength(1); row++)
                values[column, row] = sky.Percent[column].ElementAtOrDefault(row) / 100.0;
        }

        ChartAxis ascension = new("right ascension [deg]", false, sky.West, sky.East);
        ChartAxis declination = new("declination [deg]", false, sky.South, sky.North);
        return HeatMap.Of("Footprint", ascension, declination, new("completeness", false, 0, 1), values);
    }
}
