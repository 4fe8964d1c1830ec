using static System.FormattableString;

namespace CovFlow.Mocks;

/// <summary>What an observer at the centre of the box sees between two redshifts (Baratta et al. 2020, §3.2).</summary>
internal sealed class LightCone : Geometry
{
    /// <summary>Objects are sampled this many rms shifts beyond the cone's ends, since they may move into it.</summary>
    private const double MarginSigmas = 6;

    private readonly Survey survey;

    /// <param name="densityKey">The setting that gives the number of objects, for messages.</param>
    public LightCone(Box box, Survey survey, SkyMaps sky, string densityKey)
        : base(box)
    {
        this.survey = survey;
        Sky = sky;
        CheckBins(sky.Maps.Edges, densityKey);
    }

    public override Feature Feature { get; } = new("light_cone");

    public override SkyMaps Sky { get; }

    public double ZMin => survey.ZMin;

    public double ZMax => survey.ZMax;

    /// <summary>The greatest |k|/k_f in the predictions: twice Nyquist, and up to twice that for ℓ beyond ℓ_N.</summary>
    public int Reach => (int)(Box.Size * Math.Clamp(0.75 * TheoryLmax / NyquistEll(Box, survey), 1, 2));

    private int TheoryLmax => AngularPower.TheoryLmax(Sky.Bands.Lmax, survey.Mask is not null);

    /// <summary>ℓ_N: the grid's Nyquist frequency, seen from the middle of the cone.</summary>
    public static double NyquistEll(Box box, Survey survey) => box.Nyquist * survey.Distances.At((survey.ZMin + survey.ZMax) / 2);

    public override double MeanObjects(Tracer tracer) => survey.Objects;

    public override double MarginFor(Func<double, double> rmsShiftAt)
    {
        double margin = MarginSigmas * Math.Max(rmsShiftAt(ZMin), rmsShiftAt(ZMax));
        double leastBox = 2 * (survey.Far + margin);
        if (leastBox <= Box.Length)
            return margin;
        string fringe = margin > 0 ? Invariant($", and takes in moving objects from {margin:F0} further") : "";
        string remedy = Invariant($"It needs a box of at least {Math.Ceiling(leastBox)} Mpc/h.");
        throw Refusal.Of(
            "grid.box",
            $"grid.box = {Box.Length} cannot hold the cone, which reaches {survey.Far:F1} Mpc/h from the centre{fringe}. {remedy}");
    }

    public override ChebyshevSeries ByDistance(Func<double, double> function, double margin) =>
        new(distance => function(survey.Distances.RedshiftAt(distance)), Math.Max(0, survey.Near - margin), survey.Far + margin);

    /// <summary>A function of redshift on the nodes. Those outside the cone, whose objects may enter it, take the nearer edge's value.</summary>
    public RadialTable OnNodes(Func<double, double> function)
    {
        double near = survey.Near, far = survey.Far, atNear = function(ZMin), atFar = function(ZMax);
        return new(Box, At);

        double At(double distance)
        {
            if (distance <= near)
                return atNear;
            return distance >= far ? atFar : function(survey.Distances.RedshiftAt(distance));
        }
    }

    public override Selection Select(Tracer tracer, int interpolationOrder, double margin, Recipe recipe)
    {
        recipe.SharedBytes += RadialTable.BytesFor(Box.Size);
        Pending<ConeRates> rates = recipe.Later(_ => new ConeRates(survey, Box, interpolationOrder, margin));
        return new(recipe.Later<INodeRates>(_ => rates.Value), [new ConeObjects(tracer, survey, rates, margin, Box)]);
    }

    public override void AddTo(Recipe recipe)
    {
        recipe.SetUpBytes += BesselTable.BytesFor(TheoryLmax, Reach * Box.Fundamental * survey.Far);
        recipe.Later(setUp =>
        {
            Theory theory = setUp.Theory;
            var cone = new ConeTheory(survey, Reach, theory.Evolution?.Model, theory.Evolution?.Table);
            if (theory.Velocities is { } velocities)
            {
                double[] divergence = PowerBySquare.Of(velocities.Divergence, 2, Reach);
                cone = cone with { Velocities = new(divergence, Coherence(theory.Field, setUp.Team), velocities.Amplitude) };
            }

            setUp.Theory = theory with { Cone = cone };
        });
    }

    /// <summary>The correlation coefficient of δ with the Gaussian field, whose phases θ has, in each shell.</summary>
    private static double[] Coherence(FieldModel model, Team team)
    {
        double[] gaussian = RadialBins.Average(model.GaussianPower, team), whole = RadialBins.Average(model.FieldPower, team);
        return [.. gaussian.Select((power, shell) => Math.Sqrt(model.Map.Slope * power / whole[shell]))];
    }

    private void CheckBins(IReadOnlyList<double> edges, string densityKey)
    {
        var points = survey.Quadrature(double.PositiveInfinity, edges);
        double densest = points.Max(point => survey.Selection.Density(point.Redshift));
        CheckObjects(densityKey, $"{densityKey}", survey.Objects, Box.CellVolume * densest);
        double total = points.Sum(point => point.Objects);
        foreach (var (low, high) in edges.Zip(edges.Skip(1)))
        {
            double share = points.Sum(point => point.Objects * survey.ShareIn(low, high, point.Redshift)) / total;
            CheckObjects("angular_power.z_edges", $"The bin from z = {low} to {high}", share * survey.Objects, 0);
        }
    }
}
