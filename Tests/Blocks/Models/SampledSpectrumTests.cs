using System.Numerics;
using CovFlow.Sinks;

namespace CovFlow.Tests.Models;

/// <summary>Spectra that come from an array of modes or from a field, and not from a table.</summary>
public sealed class SampledSpectrumTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task An_anisotropic_array_is_the_spectrum_mode_by_mode_on_the_right_axes()
    {
        double[] power = [.. Samples.Cube(8).Select(m => 1000.0 * (1 + Math.Min(m.X, 8 - m.X) + (5 * Math.Min(m.Z, 8 - m.Z))))];
        NpyWriter.Write(files.PathOf("power.npy"), power, 8, 8, 8);
        CampaignSettings settings =
            Samples.Fields(8, 400, 600) with { Spectrum = new() { File = files.PathOf("power.npy") }, Output = new() { Fields = 600 } };
        await settings.RunAsync(files.PathOf("out"));
        float[][] fields = [.. Directory.GetFiles(files.PathOf("out/fields")).Select(Samples.ReadNpy)];
        foreach (var (stride, expected) in ((int, double)[])[(64, 3000), (8, 1000), (1, 11000)])
        {
            Complex Wave(int cell) => Complex.FromPolarCoordinates(1, Math.PI / 2 * (cell / stride % 8));
            Complex ModeOf(float[] field) => field.Select((value, cell) => value * Wave(cell)).Aggregate((a, b) => a + b);
            Expect.Mean(expected, [.. fields.Select(field => Math.Pow(400.0 / 64, 3) * Math.Pow(ModeOf(field).Magnitude, 2))]);
        }

        power[7] *= 2;
        NpyWriter.Write(files.PathOf("power.npy"), power, 8, 8, 8);
        Expect.Refusal(() => _ = new Campaign(settings), "[0, 0, 7]", "even along each axis");
    }

    [Fact]
    public async Task A_clone_has_the_fields_spectrum_and_distribution_with_its_empty_cells()
    {
        float[] original = [.. Samples.ReadNpy(Samples.Table("density.npy")).Select(delta => Math.Max(0, 0.8f + delta))];
        NpyWriter.Write(files.PathOf("density.npy"), [.. original.Select(value => (double)value)], 32, 32, 32);
        CampaignSettings settings = Samples.Fields(32, 320, 40) with
        {
            Spectrum = new() { ClonedField = files.PathOf("density.npy") },
            Output = new() { Fields = 40 },
        };
        CampaignOutcome outcome = await settings.RunAsync(files.PathOf("out"));

        double mean = original.Average();
        double[] measured = new Measurement { File = files.PathOf("density.npy"), Box = 320 }.Run().Values[FieldPower.Key].ToArray();
        Expect.Close([.. measured.Select(value => value / (mean * mean))], outcome.Expected[FieldPower.Key], 0.01);
        Expect.MeanAsExpected(outcome, FieldPower.Key);
        float[] clones = [.. Directory.GetFiles(files.PathOf("out/fields")).SelectMany(Samples.ReadNpy)];
        Assert.InRange(original.Count(value => value == 0), 1000, 10_000);
        foreach (double level in (double[])[-1, -0.7, 0, 1, 4])
            Assert.Equal(
                original.Average(value => (value / mean) - 1 <= level ? 1.0 : 0), clones.Average(value => value <= level ? 1.0 : 0), 0.01);
    }

    [Fact]
    public async Task A_clone_of_the_N_body_density_has_its_spectrum_and_its_empty_cells()
    {
        string path = TestFiles.Data("nbody/density_z0.npy");
        CampaignOutcome outcome =
            await (Samples.Fields(64, 128, 1) with { Spectrum = new() { ClonedField = path }, Output = new() { Fields = 1 } })
                .RunAsync(files.Folder);
        Expect.Close(new Measurement { File = path, Box = 128 }.Run().Values[FieldPower.Key].ToArray()[..16],
            [.. outcome.Expected[FieldPower.Key].Take(16)], 0.03);
        var (original, clone) = (Samples.ReadNpy(path), Samples.ReadNpy(files.PathOf("fields/000000.npy")));
        foreach (double level in (double[])[-1, -0.9, -0.5, 0, 2, 20])
            Assert.Equal(original.Average(value => value <= level ? 1.0 : 0), clone.Average(value => value <= level ? 1.0 : 0), 0.01);
    }
}
