namespace CovFlow.Tests.Stages;

public sealed class ConeFaceTests
{
    /// <summary>The last cell before a high face is filled from the nodes on the low one, which are far from this observer.</summary>
    [Theory]
    [InlineData(491, 491, 491, false)]
    [InlineData(149, 491, 320, true)]
    public async Task A_cone_that_touches_the_faces_of_its_box_has_all_its_objects(double x, double y, double z, bool hasTable)
    {
        using var files = new TestFiles();
        CampaignSettings settings = Samples.Fields(16, 640, realisations: 60).WithObjects(2e-3) with
        {
            Spectrum = new() { Bias = 1e-4 },
            LightCone = new() { ZMax = 0.05, Observer = [x, y, z] },
            Statistics = [],
            CustomStatistics = [CustomStatistic.OfObjects("objects", [0], (batch, bins) => bins[0] += batch.Count)],
        };
        if (hasTable)
        {
            string nz = files.Write("nz.txt", "# z nbar\n0 1e-4\n0.05 3e-3\n");
            settings = settings with { Catalogue = new(), LightCone = settings.LightCone with { Nz = nz, NzUnits = NzUnits.Comoving } };
        }

        Expect.WithinErrors([new Blueprint(settings).Mock.MeanObjects], (await settings.RunAsync()).Estimates["objects"]);
    }
}
