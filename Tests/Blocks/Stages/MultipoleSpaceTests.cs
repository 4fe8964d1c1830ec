namespace CovFlow.Tests.Stages;

public sealed class MultipoleSpaceTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_summary_is_read_as_real_space_only_if_its_objects_are_at_rest(bool hasVelocities)
    {
        using var files = new TestFiles();
        CampaignSettings settings = Samples.Fields(realisations: 2).WithObjects() with
        {
            Velocities = hasVelocities ? new() : null,
            Statistics = [Multipoles.Key],
        };
        await settings.RunAsync(files.PathOf("run"));
        Assert.Equal(!hasVelocities, MultipoleFile.Read(files.PathOf("run"), []).IsInRealSpace);
    }

    [Fact]
    public void A_users_positions_are_not_said_to_be_in_real_space()
    {
        var box = new Box(16, 400);
        var multipoles = new Multipoles(new(Tracer.Only, Space.Real, box), new MeshScheme(new Shells(box), Order: 4, Interlaced: true));
        using var team = new Team(1);
        Assert.DoesNotContain(Multipoles.RealSpaceNote, multipoles.Describe(theory: null, team).Notes);
    }
}
