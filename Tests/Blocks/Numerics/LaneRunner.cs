namespace CovFlow.Tests.Numerics;

/// <summary>Runs lane work once at a chosen width. A width that the processor lacks is emulated, so every one is always tested.</summary>
internal static class LaneRunner
{
    public static TWork RunAt<TWork>(this TWork work, int bits)
        where TWork : ILaneWork<float>
    {
        using var team = new Team(1, (LaneWidth)bits);
        team.For(1, work);
        return work;
    }
}
