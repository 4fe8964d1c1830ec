namespace CovFlow.Tests.Campaigns;

public sealed class UnusedSettingsTests : IDisposable
{
    private const string Grid = "realisations = 2\n[grid]\nsize = 16\nbox = 1800.0\n";

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("", "bispectrum.shells=2")]
    [InlineData("", "histogram.bins=7")]
    [InlineData("statistics=one_point", "bins.width=0.01")]
    [InlineData("", "catalogue_power.mesh=32")]
    [InlineData("", "angular_power.lmax=20")]
    [InlineData("", "cosmology.sigma_8=0.6")]
    [InlineData("", "cosmology.omega_m=0.25")]
    [InlineData("", "cosmology.h=0.7")]
    [InlineData("", "spectrum.alias_order=1")]
    [InlineData("", "output.format=fits")]
    [InlineData("distribution.kind=gaussian", "solver.method=itam")]
    [InlineData("catalogue.density=1e-5", "catalogue.clip=true")]
    [InlineData("catalogue.density=1e-5", "velocities={}")]
    [InlineData("catalogue.density=1e-5 light_cone.z_max=0.3", "light_cone.nz_units=comoving")]
    public async Task An_unused_setting_gets_a_warning_changes_no_sample_and_blocks_no_resume(string campaign, string unused)
    {
        await RunAsync("plain", campaign, "realisations=3");
        await RunAsync("changed", campaign, unused);
        CampaignOutcome resumed = await RunAsync("changed", campaign, "realisations=3");
        CampaignOutcome warned = await RunAsync("plain", campaign, $"realisations=3 {unused}");

        Assert.Equal(TestFiles.Contents(files.PathOf("plain"), "samples.npy"), TestFiles.Contents(files.PathOf("changed"), "samples.npy"));
        string warning = $"{unused.Split('=')[0]} is not used";
        Assert.Contains(warned.Messages, message => message.IsWarning && message.Text.StartsWith(warning, StringComparison.Ordinal));
        Assert.DoesNotContain(resumed.Messages, message => message.Text.Contains("not used", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("", "bins.width=0.01")]
    [InlineData("spectrum.nonlinear=halofit", "cosmology.w0=-0.9")]
    [InlineData("redshift=0", "cosmology.omega_m=0.25")]
    [InlineData("spectrum.units=1/Mpc", "cosmology.h=0.7")]
    [InlineData("spectrum.target=aliased", "spectrum.alias_order=1")]
    [InlineData("catalogue.density=1e-5 velocities={} statistics=multipoles", "cosmology.w0=-0.9")]
    [InlineData("catalogue.density=1e-5 output.catalogues=1", "velocities={}")]
    [InlineData("catalogue.density=1e-5", "catalogue_power.mesh=32")]
    public async Task The_same_setting_blocks_a_resume_where_it_is_used(string campaign, string used)
    {
        File.WriteAllLines(files.PathOf("bare.dat"), File.ReadLines(Samples.Table()).Where(line => !line.StartsWith('#')));
        campaign += campaign.Contains("units", StringComparison.Ordinal) ? $" spectrum.file={files.PathOf("bare.dat")}" : "";
        await RunAsync("out", campaign, "");
        await Expect.RefusalAsync(() => RunAsync("out", campaign, used), used.Split('=')[0]);
    }

    [Fact]
    public async Task Velocities_that_were_unused_can_be_kept_in_catalogues_later()
    {
        await RunAsync("out", "catalogue.density=1e-5 velocities={}", "");
        CampaignOutcome outcome = await RunAsync("out", "catalogue.density=1e-5 velocities={}", "output.catalogues=1");
        Assert.Equal(2, outcome.Realisations);
        using var catalogue = NpyFile.Open(files.PathOf("out/catalogues/000000.npy"));
        Assert.Equal(6, catalogue.Shape[1]);
    }

    private Task<CampaignOutcome> RunAsync(string folder, string campaign, string more)
    {
        string path = files.Write("c.toml", $"{Grid}[spectrum]\nfile = '{Samples.Table()}'\n");
        string[] overrides = $"{campaign} {more}".Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return Campaign.Load(path, overrides).RunAsync(new RunOptions { Folder = files.PathOf(folder), Threads = 1 });
    }
}
