using System.Text.Json.Nodes;
using static System.FormattableString;

namespace CovFlow.Campaigns;

/// <summary>A user's galaxies and randoms, checked against each other, with the estimator for them.</summary>
internal sealed class MeasuredSurvey : IStep, IDisposable
{
    /// <summary>Beyond this, neither a survey's completeness nor its edges explain a window's normalisation.</summary>
    private const double NoticeableScale = 0.2;

    private readonly List<IDisposable> owned = [];
    private readonly List<CampaignMessage> messages;
    private readonly SurveyRequest request;
    private readonly SurveyCensus galaxies, randoms;
    private readonly FileSample sample;
    private readonly SurveyPower estimator;
    private readonly WorkspacePlan plan;
    private (double Alpha, double Norm, double Noise) sums;

    public MeasuredSurvey(Measurement measurement, List<CampaignMessage> messages, CancellationToken cancellation)
    {
        (request, this.messages) = (SurveyRequest.Of(measurement), messages);
        try
        {
            SurveyFile dataFile = Open(measurement, measurement.File, measurement.Columns);
            SurveyFile randomsFile = Open(measurement, request.Randoms, measurement.RandomsColumns ?? measurement.Columns);
            Remark(measurement, dataFile.HasRedshifts || randomsFile.HasRedshifts);
            galaxies = new SurveyCensus(dataFile, request, messages, cancellation);
            randoms = new SurveyCensus(randomsFile, request, messages, cancellation);
            RandomsCheck.Run(galaxies, randoms, request.Distances, messages);
            Bounds bounds = galaxies.Bounds.Including(randoms.Bounds);
            Shells bins = SurveyBins.Of(measurement, request, bounds, messages);
            var traced = TracedSurvey.Of(randomsFile, randoms, galaxies.Weight, request.Distances, messages);
            var weighting = new FkpWeighting(dataFile, randomsFile, traced, request.FkpPower, messages);
            SurveyDensity? density = traced is null ? null : new(traced.Survey, weighting.Power ?? traced.FkpPowerOf(randoms));
            sample = new(UserData.TracerOf(measurement), dataFile, randomsFile, weighting, traced, density, bounds, messages)
            {
                Cancellation = cancellation,
            };
            estimator = new([sample], bins, SurveyMesh.For(bins, bounds, randoms.MeanDistance))
            {
                Report = (alpha, norm, noise) => sums = (alpha, norm, noise),
            };
            owned.Add(estimator);
            plan = WorkspacePlan.For([this, estimator]);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public long Bytes => plan.Bytes + plan.SharedBytes + plan.SetUpBytes;

    public void Reserve(WorkspacePlan plan) => plan.Make(sample.Tracer.Objects);

    public void Run(Realisation realisation) => realisation.SetCount(sample.Tracer, galaxies.Count);

    public (StatisticLayout Layout, RealisationResult Result) Measure(Team team)
    {
        using var workspace = new Workspace(plan, team);
        var realisation = new Realisation(0, 0, estimator.Shells.Box, workspace);
        new Stage("measure", [this, estimator]).Run(realisation);
        StatisticLayout layout = estimator.Describe(theory: null, team);
        string[] notes =
        [
            Invariant($"alpha = {sums.Alpha:G9}, I = {sums.Norm:G9}, shot noise = {sums.Noise:G9} (subtracted from P0)."),
            sample.Weighting.Description,
            DescribeWindow(layout),
        ];
        NamedArray[] arrays = [.. layout.Arrays.Select(array => array.Name == SurveyLayout.MatrixName ? Normalised(array) : array)];
        return (layout with { Notes = [.. layout.Notes, .. notes], Arrays = arrays }, realisation.ToResult());
    }

    /// <summary>Adds what was resolved and found to run.json.</summary>
    public void Describe(JsonObject run)
    {
        JsonNode settings = run["settings"]!;
        settings["randoms"] = Path.GetFullPath(request.Randoms);
        settings["box_sides"] = new JsonArray([.. estimator.Shells.Box.Sides.ToArray().Select(side => JsonValue.Create(side))]);
        settings["cosmology"] = FlatSettings.JsonOfSection(request.Cosmology);
        settings["light_cone"] = new JsonObject { ["z_min"] = request.ZMin, ["z_max"] = request.ZMax };
        settings["survey_power"] = new JsonObject { ["p_fkp"] = sample.Weighting.Power };
        if (request.Bins is { } bins)
            settings["bins"] = FlatSettings.JsonOfSection(bins);
        run["input_hashes"]!["randoms"] = InputHash.Of(request.Randoms);
        run["counts"]!["randoms"] = randoms.Count;
        run["model"] = new JsonObject { ["alpha"] = sums.Alpha, ["normalisation"] = sums.Norm, ["shot_noise"] = sums.Noise };
    }

    public void Dispose() => owned.ForEach(each => each.Dispose());

    private SurveyFile Open(Measurement measurement, string path, IReadOnlyList<string>? columns)
    {
        double? hubble = (measurement.Campaign?.Cosmology ?? measurement.Cosmology)?.H;
        var options = new CatalogueOptions { Columns = columns ?? [], Table = measurement.Table, Unit = measurement.Unit, Hubble = hubble };
        var file = new SurveyFile(path, options, request, messages);
        owned.Add(file);
        return file;
    }

    private void Remark(Measurement measurement, bool hasRedshifts)
    {
        CosmologySettings cosmology = request.Cosmology;
        if (hasRedshifts)
            messages.Add(CampaignMessage.Note($"Distances are for Ωm = {cosmology.OmegaM}, w0 = {cosmology.W0} and wa = {cosmology.Wa}."));
        if (measurement.CataloguePower with { Mesh = null } != new CataloguePowerSettings())
            messages.Add(CampaignMessage.Warning($"The assignment and interlacing are not used: survey_power always uses interlaced PCS."));
        if (measurement.Redshift is not null)
            messages.Add(CampaignMessage.Warning($"The redshift is not used: a survey's objects are measured where they are seen."));
    }

    /// <summary>The matrix comes normalised to the traced survey's own ∫ (n̄w)² d³x, but the measurement is divided by I.</summary>
    private NamedArray Normalised(NamedArray matrix) =>
        new(matrix.Name, [.. matrix.Values.Select(value => sample.WindowScale * value)], matrix.Shape);

    /// <returns>A line for the summary's head.</returns>
    private string DescribeWindow(StatisticLayout layout)
    {
        if (!layout.Arrays.Any(array => array.Name == SurveyLayout.MatrixName))
        {
            string lack = $"There is no window matrix: it needs {RandomsFootprint.FewestRandoms} randoms, over a range of redshifts.";
            messages.Add(CampaignMessage.Note($"{lack}"));
            return lack;
        }

        double scale = sample.WindowScale;
        if (Math.Abs(scale - 1) > NoticeableScale)
        {
            const string Causes = "Check that n̄ is in (h/Mpc)³ and is these galaxies', and that n(z) is the same over the footprint";
            messages.Add(CampaignMessage.Warning($"The window of the randoms has {scale:G3} times the normalisation I. {Causes}."));
        }

        return Invariant($"The window is that of the randoms' mask times one n(z). Its integral of (nbar w)^2 is {scale:G5} I.");
    }
}
