using static System.FormattableString;

namespace CovFlow.Campaigns;

/// <summary>Counts a survey's galaxies or randoms, and where they lie, in one pass.</summary>
internal sealed class SurveyCensus
{
    private const int Nside = 256, StepsAnEFold = 1000, Steps = 16 * StepsAnEFold;

    /// <summary>In Mpc/h. The histogram is even in the logarithm of the distance, from here on.</summary>
    private const double FirstDistance = 0.01;

    private readonly double[] byDistance = new double[Steps], inverseFkpByDistance = new double[Steps];
    private readonly double[] low = [.. Enumerable.Repeat(double.MaxValue, 3)], high = [.. Enumerable.Repeat(double.MinValue, 3)];
    private double totalDistance;

    public SurveyCensus(SurveyFile file, SurveyRequest request, List<CampaignMessage> messages, CancellationToken cancellation)
    {
        Path = file.Path;
        long rows = file.ForEach(Add, cancellation);
        string cuts = Invariant($"have weight and lie between z = {request.ZMin} and {request.ZMax}");
        if (Count == 0)
            throw new InputException(rows == 0 ? $"{Path} holds no objects." : $"{Path}: none of its {rows} objects {cuts}.");
        if (Count < rows)
            messages.Add(CampaignMessage.Note($"{Path}: {Count} of its {rows} objects {cuts}. The others are left out."));
    }

    public string Path { get; }

    public long Count { get; private set; }

    /// <summary>The sum of the completeness weights.</summary>
    public double Weight { get; private set; }

    public double Near { get; private set; } = double.MaxValue;

    public double Far { get; private set; }

    public double MeanDistance => totalDistance / Weight;

    /// <summary>The thin shells that hold objects, with the mean of 1/w for the file's FKP weights.</summary>
    public IEnumerable<(double Distance, double Weight, double InverseFkp)> Shells =>
        from step in Enumerable.Range(0, Steps)
        where byDistance[step] > 0
        select (FirstDistance * Math.Exp((step + 0.5) / StepsAnEFold), byDistance[step], inverseFkpByDistance[step] / byDistance[step]);

    public SkyCounts Sky { get; } = new(new Healpix(Nside));

    public Bounds Bounds => new(Point.Of(axis => low[axis]), Point.Of(axis => high[axis]));

    /// <summary>The share of the weight that is nearer or further than all of another catalogue.</summary>
    public double ShareBeyond(SurveyCensus other)
    {
        int first = StepOf(other.Near), last = StepOf(other.Far);
        return byDistance.Where((_, step) => step < first || step > last).Sum() / Weight;
    }

    private static int StepOf(double distance) => (int)Math.Clamp(StepsAnEFold * Math.Log(distance / FirstDistance), 0, Steps - 1);

    private void Add(SurveyObject item)
    {
        Count++;
        Weight += item.Weight;
        totalDistance += item.Weight * item.Distance;
        (Near, Far) = (Math.Min(Near, item.Distance), Math.Max(Far, item.Distance));
        int step = StepOf(item.Distance);
        byDistance[step] += item.Weight;
        inverseFkpByDistance[step] += item.FkpWeight > 0 ? item.Weight / item.FkpWeight : 0;
        Sky.Add(item.PixelOn(Sky.Grid), item.Weight);
        Point place = item.Place;
        for (int axis = 0; axis < 3; axis++)
            (low[axis], high[axis]) = (Math.Min(low[axis], place[axis]), Math.Max(high[axis], place[axis]));
    }
}
