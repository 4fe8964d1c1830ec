namespace CovFlow.Campaigns;

/// <summary>A survey's galaxies or randoms between two redshifts, streamed from their file each time.</summary>
internal sealed class SurveyFile : IDisposable
{
    private readonly SurveyCatalogue catalogue;
    private readonly SurveyRequest request;
    private readonly SurveyBatch batch = new();

    public SurveyFile(string path, CatalogueOptions options, SurveyRequest request, List<CampaignMessage> messages) =>
        (catalogue, Options, this.request) = (SurveyCatalogue.Open(path, messages, options), options, request);

    public string Path => catalogue.Path;

    public CatalogueOptions Options { get; }

    public bool HasRedshifts => catalogue.HasRedshifts;

    public bool HasFkpWeights => catalogue.HasFkpWeights;

    public bool HasDensities => catalogue.HasDensities;

    /// <summary>Visits the objects that have weight and pass the cuts.</summary>
    /// <returns>The number of rows in the file.</returns>
    public long ForEach(Action<SurveyObject> visit, CancellationToken cancellation)
    {
        Distances distances = request.Distances;
        var (low, high) = HasRedshifts ? (request.ZMin, request.ZMax) : (distances.At(request.ZMin), distances.At(request.ZMax));
        long rows = 0;
        for (catalogue.Rewind(); catalogue.Read(batch); rows += batch.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < batch.Count; i++)
            {
                double radial = batch.Radial[i];
                if (radial <= 0 || radial < low || radial > high || batch.Weight[i] == 0)
                    continue;
                double distance = HasRedshifts ? distances.At(radial) : radial;
                var direction = new Point(batch.X[i], batch.Y[i], batch.Z[i]);
                visit(new SurveyObject(direction, distance, batch.Weight[i], batch.FkpWeight[i], batch.Density[i]));
            }
        }

        return rows;
    }

    public void Dispose() => catalogue.Dispose();
}
