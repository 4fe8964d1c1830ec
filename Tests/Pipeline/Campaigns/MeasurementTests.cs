using CovFlow.Sinks;

namespace CovFlow.Tests.Campaigns;

public sealed class MeasurementTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void Weighted_random_objects_have_no_power_once_their_noise_is_taken_off()
    {
        var random = new Random(1);
        double[][] rows =
        [
            .. Enumerable.Range(0, 5000)
                .Select(_ => (double[])[Coordinate(), Coordinate(), Coordinate(), Math.Pow(random.NextDouble(), 4)]),
        ];
        string path = files.Write("objects.csv", "x,y,z,weight\n" + string.Join('\n', rows.Select(row => string.Join(',', row))));
        MeasurementOutcome outcome = new Measurement { File = path, Box = 100, CataloguePower = new() { Mesh = 32 } }.Run();

        using var team = new Team(1);
        double noise = 1e6 * rows.Sum(row => row[3] * row[3]) / Math.Pow(rows.Sum(row => row[3]), 2);
        foreach (var (power, modes) in outcome.Values[CataloguePower.Key].ToArray().Zip(new Shells(new Box(32, 100)).Modes(team)))
            Expect.WithinErrors(0, power, noise * Math.Sqrt(2 / modes));
        Expect.Message(outcome.Messages, "wrapped");

        double Coordinate() => 100 * (random.NextDouble() - 0.5);
    }

    [Fact]
    public void Files_that_cannot_be_measured_are_refused_with_the_cause()
    {
        string objects = files.Write("objects.txt", "1 2 3\n4 5 6\n7 900 9\n");
        Expect.Refusal(() => new Measurement { File = objects, Box = 100 }.Run(), "objects.txt:3", "y = 900", "box side is 100");
        Expect.Refusal(
            () => new Measurement { File = objects, Box = 1000, Statistics = [FieldPower.Key] }.Run(), "is a catalogue", "needs a field");

        double[] cells = new double[512];
        cells[(8 * 8) + (2 * 8) + 3] = double.NaN;
        NpyWriter.Write(files.PathOf("field.npy"), cells, 8, 8, 8);
        Expect.Refusal(() => new Measurement { File = files.PathOf("field.npy"), Box = 100 }.Run(), "[1, 2, 3]", "NaN");
        NpyWriter.Write(files.PathOf("slab.npy"), cells, 4, 8, 16);
        Expect.Refusal(() => new Measurement { File = files.PathOf("slab.npy"), Box = 100 }.Run(), "a side is too small");
    }
}
