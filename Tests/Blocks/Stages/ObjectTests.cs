using System.Numerics;

namespace CovFlow.Tests.Stages;

public class ObjectTests
{
    [Theory]
    [InlineData(1, 1.0 / 12)]
    [InlineData(2, 1.0 / 6)]
    public void One_dense_node_gives_objects_centred_on_it_on_each_axis(int order, double variance)
    {
        var box = new Box(20, 40);
        using var bench = new Bench(box);
        int[] node = [3, 0, 19];
        Realisation realisation = bench.Start((x, y, z) => (x, y, z) == (3, 0, 19) ? 4999 : -1);
        Bench.Sampling(box, 1, order).Run(realisation);
        List<float[]> objects = Bench.Positions(realisation);
        Assert.Equal(realisation.ObjectCount, objects.Count);
        Expect.WithinErrors(40_000, objects.Count, 200);
        Assert.All(objects, position => Assert.True(position.All(coordinate => coordinate is >= 0 and < 40)));

        double[][] offsets =
        [
            .. Enumerable.Range(0, 3)
                .Select(axis => objects.Select(p => Math.IEEERemainder((p[axis] / box.Spacing) - node[axis], 20)).ToArray()),
        ];
        for (int axis = 0; axis < 3; axis++)
        {
            Expect.Mean(0, offsets[axis]);
            Expect.Mean(variance, [.. offsets[axis].Select(offset => offset * offset)]);
            Expect.Mean(0, [.. offsets[axis].Zip(offsets[(axis + 1) % 3], (a, b) => a * b)]);
        }
    }

    [Theory]
    [MemberData(nameof(Samples.Widths), MemberType = typeof(Samples))]
    public void Interlaced_PCS_agrees_with_a_direct_sum_up_to_Nyquist(int bits)
    {
        var scheme = new MeshScheme(new Shells(new Box(24, 100)), Order: 4, Interlaced: true);
        PoissonSampling sampling = Bench.Sampling(scheme.Box, 3e-3, 2);
        var modes = new ObjectModes(Tracer.Only, scheme);
        using var bench = new Bench(scheme.Box, bits, threads: 2, sampling, modes);
        var random = new Random(1);
        Realisation realisation = bench.Start((_, _, _) => (3 * Math.Pow(random.NextDouble(), 2)) - 1);
        new Stage("", sampling, modes, new CataloguePower(modes.Product, scheme)).Run(realisation);

        List<float[]> objects = Bench.Positions(realisation);
        double noise = scheme.Box.Volume / objects.Count;
        double[] measured = [.. realisation.ToResult().Values[CataloguePower.Key].ToArray().Select(power => power + noise)];
        Expect.Close(DirectPower(objects, scheme.Box), measured, 2e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public unsafe void A_deposit_is_the_kernel_evaluated_at_each_node(int order)
    {
        using var team = new Team(1);
        using var worker = new Worker(0, Team.Widest);
        using var mesh = new Grid<float>(10);
        float[] x = new float[32], y = new float[32], z = new float[32], weight = new float[32];
        var random = new Random(order);
        for (int i = 0; i < 19; i++)
            (x[i], y[i], z[i], weight[i]) =
                (20 * random.NextSingle(), 20 * random.NextSingle(), 20 * random.NextSingle(), random.NextSingle());
        (x[0], y[0], z[0]) = (float.BitDecrement(20), 0.01f, 19.5f);

        var deposit = new Deposit(mesh, 20, order, shift: 0.25);
        fixed (float* xs = x, ys = y, zs = z, weights = weight)
            deposit.Add<Lanes256<float>>(new ObjectChunk { Count = 19, X = xs, Y = ys, Z = zs, Weight = weights }, worker);
        Deposit.Fold(mesh, team);
        foreach (var node in Samples.Cube(10))
            Assert.Equal(Enumerable.Range(0, 19).Sum(i => weight[i] * Share(x[i], node.X) * Share(y[i], node.Y) * Share(z[i], node.Z)),
                mesh[node.X, node.Y, node.Z], 2e-6);

        double Share(double position, int node) => BSpline.Kernel(order, Math.IEEERemainder((position / 2) + 0.25 - node, 10));
    }

    [Theory]
    [InlineData(Interpolation.Trilinear, Assignment.Pcs, true, 16)]
    [InlineData(Interpolation.TopHat, Assignment.Pcs, true, 32)]
    [InlineData(Interpolation.TopHat, Assignment.Ngp, false, 16)]
    [InlineData(Interpolation.Trilinear, Assignment.Ngp, true, 16)]
    [InlineData(Interpolation.Trilinear, Assignment.Cic, false, 24)]
    [InlineData(Interpolation.TopHat, Assignment.Cic, true, 10)]
    [InlineData(Interpolation.Trilinear, Assignment.Tsc, false, 8)]
    public async Task Catalogues_have_the_predicted_spectrum_on_any_mesh(
        Interpolation interpolation, Assignment assignment, bool interlace, int mesh)
    {
        CampaignSettings settings = Samples.Fields(realisations: 1200).WithObjects(2e-4, interpolation) with
        {
            CataloguePower = new() { Mesh = mesh, Assignment = assignment, Interlace = interlace },
        };
        CampaignOutcome outcome = await settings.RunAsync();
        Expect.WithinErrors(settings.Layouts()[0].Prediction("expected_on_mesh"), outcome.Estimates[CataloguePower.Key]);
        if (assignment == Assignment.Pcs)
            Expect.MeanAsExpected(outcome, CataloguePower.Key);
        else if (!interlace)
            Expect.Message(outcome.Messages, "expected_on_mesh");
    }

    /// <summary>Signal plus noise in each shell, with no mesh.</summary>
    private static double[] DirectPower(List<float[]> objects, Box box)
    {
        int half = box.Shape.X / 2;
        Complex[][][] waves = [.. Enumerable.Range(0, 3).Select(axis => Enumerable.Range(-half, box.Shape.X)
            .Select(m => objects.Select(p => Complex.FromPolarCoordinates(1, m * box.Fundamental * p[axis])).ToArray()).ToArray())];
        return [.. Samples.Cube(box.Shape.X).GroupBy(m => (int)(double.Hypot(double.Hypot(m.X - half, m.Y - half), m.Z - half) + 0.5))
            .Where(shell => shell.Key > 0 && shell.Key < half).OrderBy(shell => shell.Key).Select(shell => shell.Average(m =>
            {
                Complex sum = 0;
                for (int i = 0; i < objects.Count; i++)
                    sum += waves[0][m.X][i] * waves[1][m.Y][i] * waves[2][m.Z][i];
                return box.Volume * Math.Pow(sum.Magnitude / objects.Count, 2);
            }))];
    }
}
