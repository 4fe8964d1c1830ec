using CovFlow.Cli;

namespace CovFlow.Tests.Cli;

public sealed class OutOfMemoryTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void A_failed_allocation_gets_the_remedy_however_it_is_wrapped()
    {
        var failure = Assert.Throws<OutOfMemoryException>(() => new NativeBuffer(1L << 60));
        Exception wrapped = new AggregateException(new OperationCanceledException(), new TypeInitializationException("Table", failure));
        Assert.All([failure, wrapped], error => Assert.Matches("^CovFlow ran out of memory.*--memory[^\n]*$", Failure.Describe(error)));
        Assert.Contains("should not", Failure.Describe(new AggregateException(new InvalidOperationException())), StringComparison.Ordinal);
    }

    [BashTheory]
    [InlineData("kill -KILL $$", 137, true)]
    [InlineData("exit 1", 1, false)]
    public void The_log_of_a_killed_shard_names_memory(string ending, int code, bool named)
    {
        var plan = new CampaignPlan(1, 1, 1 << 20, 1 << 20, TimeSpan.Zero, TimeSpan.Zero, []);
        var submission = new Submission([files.WriteProgram("tool", ending)], files.Folder, "/box.toml", [], files.Folder, 1);
        string script = files.Write("job.sh", new JobScripts(submission, plan, new SbatchOptions(["--output=log"])).Shard);
        ToolResult result = files.Execute(["/bin/bash", script], ("SLURM_ARRAY_TASK_ID", "0"), ("SLURM_MEM_PER_NODE", "700"));
        Assert.Equal(code, result.Code);
        Assert.Equal(named, result.Error.Contains("want of memory; it had 700 MiB", StringComparison.Ordinal));
        Assert.Equal(named, result.Error.Length > 0);
    }
}
