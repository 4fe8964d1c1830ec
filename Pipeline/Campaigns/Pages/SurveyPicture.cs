using System.Text.Json;

namespace CovFlow.Campaigns;

/// <summary>One tracer's footprint and n(z), as a cone's folder keeps them for the report.</summary>
/// <param name="Area">The effective one, in square degrees.</param>
/// <param name="Density">n̄ at each of the <paramref name="Redshifts"/>, where the survey is complete.</param>
internal sealed record SurveyPicture(
    string Tracer, double Area, double Objects, double[] Redshifts, double[] Density, SkyPicture? Footprint)
{
    private const string Stem = "survey", Extension = "json";
    private const int RedshiftSteps = 200;

    private static readonly JsonSerializerOptions Json = new(RunFile.Json)
    {
        WriteIndented = false,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static KeptFiles KeptIn(string folder, Product source, StatisticContext context)
    {
        return new(source, Path.Combine(folder, KeptFolders.Preview), Extension, 1, Write, []) { Name = Stem, IsOptional = true };

        void Write(Realisation realisation, string path, IReadOnlyList<(string Key, object Value)> facts)
        {
            SurveyPicture[] pictures = [.. context.Tracers.Zip(context.Cones, (tracer, cone) => Of(tracer, cone.Survey))];
            AtomicFile.Write(path, stream => JsonSerializer.Serialize(stream, pictures, Json));
        }
    }

    /// <summary>None if the folder has no such file, or it has been spoilt.</summary>
    public static SurveyPicture[] Read(string folder)
    {
        string path = Path.Combine(folder, KeptFolders.Preview, $"{Stem}.{Extension}");
        try
        {
            return File.Exists(path) ? JsonSerializer.Deserialize<SurveyPicture[]>(File.ReadAllBytes(path), Json) ?? [] : [];
        }
        catch (JsonException)
        {
            return [];
        }
    }

    private static SurveyPicture Of(Tracer tracer, Survey survey)
    {
        double[] redshifts =
            [.. Enumerable.Range(0, RedshiftSteps).Select(i => double.Lerp(survey.ZMin, survey.ZMax, (i + 0.5) / RedshiftSteps))];
        double area = 4 * Math.PI * RadialSelection.SquareDegreesInASteradian * (survey.Mask?.Mean ?? 1);
        SkyPicture? footprint = survey.Mask is { } mask ? SkyPicture.Of(mask) : null;
        return new(tracer.Name, area, survey.Objects, redshifts, [.. redshifts.Select(survey.Selection.Density)], footprint);
    }
}
