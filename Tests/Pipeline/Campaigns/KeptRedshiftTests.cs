namespace CovFlow.Tests.Campaigns;

public sealed class KeptRedshiftTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task A_cones_npy_catalogue_has_its_observed_and_true_redshifts_beside_it()
    {
        CampaignSettings settings = Samples.Fields(16, 2000, realisations: 1).WithObjects(1e-5) with
        {
            LightCone = new() { ZMin = 0.2, ZMax = 0.3 },
            Velocities = new(),
            Output = new() { Catalogues = 1 },
        };
        await settings.RunAsync(files.Folder);

        // As in a folder from before there were such files, which a resume completes.
        Directory.Delete(files.PathOf("catalogue_redshifts"), recursive: true);
        await settings.RunAsync(files.Folder);

        float[][] rows = [.. Samples.ReadNpy(files.PathOf("catalogues/000000.npy")).Chunk(6)];
        float[][] redshifts = [.. Samples.ReadNpy(files.PathOf("catalogue_redshifts/000000.npy")).Chunk(2)];
        Assert.Equal(rows.Length, redshifts.Length);
        Assert.NotEmpty(rows);
        var distances = new Distances(settings.Cosmology.ToModel());
        foreach (var (row, redshift) in rows.Zip(redshifts))
        {
            double distance = Math.Sqrt(row[..3].Sum(x => x * x)), radial = row[..3].Zip(row[3..], (x, v) => x * v).Sum() / distance;
            Assert.Equal(distances.RedshiftAt(distance), redshift[1], 1e-6);
            Assert.Equal(((1 + redshift[1]) * (1 + (radial / 299_792.458))) - 1, redshift[0], 1e-6);
        }
    }
}
