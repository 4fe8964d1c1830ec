namespace CovFlow.Tests.Stages;

public sealed class CorrelationFunctionTests
{
    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task The_correlation_function_is_as_expected(bool objects, bool moving)
    {
        CampaignSettings settings = Samples.Fields(32, 800, 500) with
        {
            Statistics = [CorrelationFunction.Key],
            Spectrum = new() { File = Samples.Table() },
            Velocities = moving ? new() : null,
        };
        CampaignOutcome outcome = await (objects ? settings.WithObjects(3e-4) : settings).RunAsync();
        Expect.MeanAsExpected(outcome, CorrelationFunction.Key, leastPredicted: moving ? 6 : null);
    }

    [Fact]
    public void A_smooth_fields_correlation_function_is_its_mean_product_at_each_lag()
    {
        var shells = new Shells(new Box(20, 40));
        IStep[] steps = [new FieldModes(shells), new CorrelationFunction(ModesOf.Field(shells.Box), shells, null, binWidth: 4, count: 4)];
        using var bench = new Bench(shells.Box, 256, 2, steps);
        Realisation realisation =
            bench.Start((x, y, z) => Math.Cos(Math.PI * (x + (2 * z)) / 10) + (2 * Math.Sin(Math.PI * ((3 * y) - z) / 10)));
        new Stage("", steps).Run(realisation);

        var lags = Samples.Cube(17).Select(c => (X: c.X - 8, Y: c.Y - 8, Z: c.Z - 8))
            .ToLookup(r => (int)Math.Ceiling(Math.Sqrt((r.X * r.X) + (r.Y * r.Y) + (r.Z * r.Z)) / 2) - 1);
        foreach (var (row, measured) in realisation.ToResult().Values[CorrelationFunction.Key].ToArray().Index())
        {
            double direct = lags[row % 4].Average(
                r => Multipoles.Weight(2 * (row / 4), new Box(8, 1).MuSquared(r.X, r.Y, r.Z))
                    * ((Math.Cos(Math.PI * (r.X + (2 * r.Z)) / 10) / 2) + (2 * Math.Cos(Math.PI * ((3 * r.Y) - r.Z) / 10))));
            Assert.Equal(direct, measured, 1e-5);
        }
    }
}
