using System.Numerics;
using CovFlow.Sinks;
using CsCheck;
using Xunit.Abstractions;

namespace CovFlow.Tests.Campaigns;

public sealed class SurveyPowerTests(ITestOutputHelper output) : IDisposable
{
    private static readonly Gen<Point> Vectors =
        Gen.Double[-1, 1].Array[3].Select(v => new Point(v[0], v[1], v[2])).Where(v => v.Length > 0.1);

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void Harmonics_add_up_to_Legendres_polynomials() => Gen.Select(Vectors, Vectors, Gen.Int[0, 4]).ForAll(
        draw =>
        {
            var (a, b, half) = draw;
            double sum = SolidHarmonic.AllOf(2 * half).Sum(harmonic => harmonic.At(a.X, a.Y, a.Z) * harmonic.At(b.X, b.Y, b.Z));
            Assert.Equal(LegendreOf(2 * half, a, b), sum, 1e-10);
        },
        cases: 40);

    [Theory]
    [InlineData(128, 500)]
    [InlineData(256, 120)]
    [InlineData(512, -30)]
    public void The_estimator_matches_direct_sums_for_weighted_objects_that_fill_a_cuboid(int width, double nearest)
    {
        var box = new Box(new GridShape(24, 40, 30), new Sides(240, 400, 300));
        var bounds = new Bounds(new(nearest, -150, 40), new(nearest + 240, 250, 340));
        var random = new Random(width);
        Point[] centres = [.. Enumerable.Range(0, 40).Select(_ => Anywhere())];
        var galaxies = Enumerable.Range(0, 400).Select(i => (Near(centres[i % centres.Length]), 0.5 + random.NextDouble())).ToArray();
        var randoms = Enumerable.Range(0, 1200).Select(_ => (Anywhere(), 0.5 + random.NextDouble())).ToArray();
        var shells = new Shells(box, [0.02, 0.05, 0.08, 0.11, 0.14]);

        using var team = new Team(2, (LaneWidth)width);
        var mesh = SurveyMesh.For(shells, bounds, bounds.Middle.Length);
        using var power = new SurveyPower([new ListedSample(galaxies, randoms)], shells, mesh);
        using var run = new SideRun(box, [new NoObjects(), power], team);
        double[] measured = run.Make(0).ToResult().Values[SurveyPower.Key].ToArray(), direct = DirectSums(galaxies, randoms, shells);
        output.WriteLine(string.Join(' ', measured.Select((value, bin) => $"{(value - direct[bin]) / direct[bin % shells.Count]:G2}")));
        Assert.All(direct.Index(), bin => Assert.Equal(bin.Item, measured[bin.Index], 0.003 * direct[bin.Index % shells.Count]));

        Point Anywhere() => Point.Of(axis => bounds.Low[axis] + (random.NextDouble() * bounds.Span[axis]));

        Point Near(Point centre) =>
            Point.Of(axis => Math.Clamp(centre[axis] + (12 * random.NextDouble()), bounds.Low[axis], bounds.High[axis]));
    }

    [Fact]
    [Trait("Category", "Long")]
    public async Task The_window_matrix_takes_the_input_to_the_mocks_mean_for_each_pair_of_tracers()
    {
        CampaignSettings settings = Survey(500) with
        {
            Spectrum = new() { File = Samples.Table("class_linear_z0.dat") },
            Tracers =
            [
                new() { Name = "a", Nz = files.Write("nz.txt", "# z nbar\n0.2 1e-4\n0.26 8e-4\n0.35 2e-4\n"), NzUnits = NzUnits.Comoving },
                new() { Name = "b", Density = 3e-4, Bias = 0.9 },
            ],
        };
        CampaignOutcome outcome = await settings.RunAsync(files.PathOf("run"));
        StatisticEstimate estimate = outcome.Estimates[SurveyPower.Key];
        int block = estimate.Bins / 3;
        IReadOnlyList<double> table = estimate.Columns["table"];
        output.WriteLine(string.Join(' ', estimate.Mean.Select((mean, bin) => $"{(mean - table[bin]) / estimate.Error[bin]:F1}")));
        Expect.MeanAsExpected(outcome, SurveyPower.Key, leastPredicted: 2 * block);
        Expect.WithinErrors(table, estimate, block..(2 * block));

        // A flat spectrum comes through as it is, once the integral constraint has died away.
        int wavenumbers = Samples.ReadNpy(files.PathOf("run/survey_power/window_k.npy")).Length;
        float[] matrix = Samples.ReadNpy(files.PathOf("run/survey_power/window_matrix.npy"));
        float[] lastMonopole = matrix.Chunk(3 * wavenumbers).ElementAt((block / 3) - 1);
        Assert.Equal(1, lastMonopole[..wavenumbers].Sum(), 0.04);
    }

    [Fact]
    public async Task Unclustered_galaxies_give_zero_and_the_same_bytes_on_any_threads()
    {
        CampaignSettings settings = Survey(200).WithObjects(2e-4) with
        {
            Spectrum = new() { Bias = 1e-4 },
            Bins = new() { KMin = 0.03, KMax = 0.1, Width = 0.01 },
        };
        settings = settings with { LightCone = settings.LightCone! with { PhotoZ = 0.01 } };
        StatisticEstimate estimate = (await settings.RunAsync()).Estimates[SurveyPower.Key];
        Expect.WithinErrors(new double[estimate.Bins], estimate);

        await (settings with { Realisations = 1 }).RunAsync(files.PathOf("one"), threads: 1);
        await (settings with { Realisations = 1 }).RunAsync(files.PathOf("three"), threads: 3);
        TestFiles.AssertSameArrays(files.PathOf("one"), files.PathOf("three"));
    }

    [Fact]
    [Trait("Category", "Long")]
    public async Task A_fit_through_the_window_gives_back_a_surveys_mean()
    {
        CampaignSettings truth = Survey(150) with
        {
            Lagrangian = new() { Scheme = LagrangianScheme.Zeldovich },
            Tracers = [new() { Density = 4e-4, Bias = 1.8, Dispersion = 300, Bz = files.Write("bz.txt", "0 0.9\n1 1.5\n") }],
            Bins = new() { KMin = 0.02, KMax = 0.1, Width = 0.01 },
        };
        StatisticEstimate wanted = (await truth.RunAsync(files.PathOf("data"))).Estimates[SurveyPower.Key];
        CampaignSettings fitted = truth with { Seed = 2, Tracers = [truth.Tracers[0] with { Bias = null, Fit = files.PathOf("data") }] };
        StatisticEstimate found = (await fitted.RunAsync()).Estimates[SurveyPower.Key];
        output.WriteLine(string.Join(' ', found.Mean.Select((mean, bin) => $"{(mean - wanted.Mean[bin]) / found.Error[bin]:F1}")));
        for (int bin = 0; bin < 2 * found.Bins / 3; bin++)
            Expect.WithinErrors(wanted.Mean[bin], found.Mean[bin], double.Hypot(wanted.Error[bin], found.Error[bin]), $"Bin {bin}:");
    }

    private static double LegendreOf(int ell, Point a, Point b)
    {
        double[] values = new double[ell + 1];
        Legendre.Fill(((a.X * b.X) + (a.Y * b.Y) + (a.Z * b.Z)) / (a.Length * b.Length), values);
        return values[ell];
    }

    private static double[] DirectSums((Point Place, double Weight)[] galaxies, (Point Place, double Weight)[] randoms, Shells shells)
    {
        double alpha = galaxies.Sum(galaxy => galaxy.Weight) / randoms.Sum(point => point.Weight);
        (Point Place, double Weight)[] all = [.. galaxies, .. randoms.Select(point => (point.Place, -alpha * point.Weight))];
        double[] sums = new double[3 * shells.Count], counts = new double[shells.Count];
        foreach (var (x, y, z) in Samples.Cube(19))
        {
            var k = Point.Of(axis => 2 * Math.PI * (((int[])[x, y, z])[axis] - 9) / shells.Box.Sides[axis]);
            int shell = shells.Edges.ToList().FindIndex(bin => k.Length >= bin.Low && k.Length < bin.High);
            if (shell < 0)
                continue;

            counts[shell]++;
            Complex Field(int pole) => all.Aggregate(Complex.Zero, (sum, item) => sum + Term(item, k, pole));
            Complex[] fields = [Field(0), Field(1), Field(2)];
            for (int pole = 0; pole < 3; pole++)
                sums[(pole * shells.Count) + shell] += ((4 * pole) + 1) * (Complex.Conjugate(fields[0]) * fields[pole]).Real;
        }

        double noise = all.Sum(item => item.Weight * item.Weight), norm = alpha * randoms.Sum(point => point.Weight);
        return [.. sums.Select((sum, bin) => ((sum / counts[bin % shells.Count]) - (bin < shells.Count ? noise : 0)) / norm)];

        static Complex Term((Point Place, double Weight) item, Point k, int pole) => item.Weight * LegendreOf(2 * pole, k, item.Place)
            * Complex.FromPolarCoordinates(1, -((k.X * item.Place.X) + (k.Y * item.Place.Y) + (k.Z * item.Place.Z)));
    }

    private CampaignSettings Survey(long realisations) => new()
    {
        Realisations = realisations,
        Statistics = [SurveyPower.Key],
        Grid = new() { Cell = 22 },
        LightCone = new()
        {
            ZMin = 0.2,
            ZMax = 0.35,
            Mask = TestMasks.Write(files.PathOf("mask.fits"), n => n.X > 0.8 && Math.Abs(n.Z) < 0.3 ? (n.Y > 0 ? 1 : 0.6) : 0),
        },
        Bins = new() { KMin = 0.01, KMax = 0.08, Width = 0.01 },
    };

    private sealed class NoObjects : IStep
    {
        public void Reserve(WorkspacePlan plan) => plan.Make(Tracer.Only.Objects);

        public void Run(Realisation realisation)
        {
            // The sample sends its own objects.
        }
    }

    /// <summary>With n̄ = 1 and no FKP weights.</summary>
    private sealed unsafe class ListedSample((Point Place, double Weight)[] galaxies, (Point Place, double Weight)[] randoms)
        : ISurveySample
    {
        public Tracer Tracer => Tracer.Only;

        public SurveyDensity? Density => null;

        public SurveySums SendGalaxies(Realisation realisation, IObjectSink sink) => Send(galaxies, sink, realisation.Team);

        public SurveySums SendRandoms(SurveyMesh mesh, IObjectSink sink, Team team) => Send(randoms, sink, team);

        private static SurveySums Send((Point Place, double Weight)[] objects, IObjectSink sink, Team team)
        {
            team.For(1, new Sender(objects, sink));
            double total = objects.Sum(item => item.Weight);
            return new(total, objects.Sum(item => item.Weight * item.Weight), total);
        }

        private sealed record Sender((Point Place, double Weight)[] Objects, IObjectSink Sink) : ILaneWork<float>
        {
            void ILaneWork<float>.Run<V>(int item, Worker worker)
            {
                using var scratch = worker.Scratch();
                int count = Objects.Length, stride = Padding.ToVectors(count);
                float* x = scratch.Take<float>(4 * stride), y = x + stride, z = y + stride, weights = z + stride;
                foreach (var (i, (place, weight)) in Objects.Index())
                    (x[i], y[i], z[i], weights[i]) = ((float)place.X, (float)place.Y, (float)place.Z, (float)weight);
                Sink.Take<V>(new ObjectChunk { Count = count, X = x, Y = y, Z = z, Weight = weights }, worker);
            }
        }
    }
}
