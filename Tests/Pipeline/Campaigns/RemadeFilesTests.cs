namespace CovFlow.Tests.Campaigns;

/// <summary>A realisation is made again when a kept file of it is missing, and then writes its other files again too.</summary>
public sealed class RemadeFilesTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Asking_for_catalogues_later_leaves_the_kept_fields_and_maps_as_they_were(bool inACone)
    {
        var settings = new CampaignSettings
        {
            Realisations = 2,
            Grid = new() { Size = 16, Box = 800 },
            Lagrangian = new() { Scheme = LagrangianScheme.SecondOrder },
            Tracers = [new() { Density = 1e-4, Bias = 1.5 }],
            LightCone = inACone ? new() { ZMin = 0.04, ZMax = 0.09 } : null,
            Output = new() { Fields = 2, Maps = inACone ? 2 : 0 },
        };
        await settings.RunAsync(files.Folder);
        string[] folders = ["fields", "maps", "preview"];
        string[] kept = [.. folders.Select(files.PathOf).Where(Directory.Exists).SelectMany(Directory.GetFiles)];
        byte[][] before = [.. kept.Select(File.ReadAllBytes)];
        Assert.Equal(inACone ? 6 : 3, kept.Length);

        await (settings with { Output = settings.Output with { Catalogues = 2, Randoms = 0 } }).RunAsync(files.Folder);
        Assert.Equal(2, Directory.GetFiles(files.PathOf("catalogues")).Length);
        Assert.Equal(before, kept.Select(File.ReadAllBytes));
    }
}
