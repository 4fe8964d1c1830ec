using CovFlow.Cli;
using static CovFlow.Tests.Cli.ToolRunner;

namespace CovFlow.Tests.Cli;

public sealed class SubmitTests : IDisposable
{
    private const string NumbersJobs = """
        if [[ -e array.txt ]]; then printf '%s\0' "$@" >merge.txt; echo 41; else printf '%s\0' "$@" >array.txt; echo 40; fi
        """;

    private readonly TestFiles files = new();

    private string Out => files.PathOf("the $results");

    public void Dispose() => files.Dispose();

    [BashFact]
    public async Task The_submitted_scripts_share_one_set_up_and_make_the_bytes_of_one_run()
    {
        files.WriteProgram("sbatch", NumbersJobs);
        ToolResult result = Submit("--", "-p", "long", "--array=0-1%1", "-d", "afterok:7", "--wait");
        Assert.True(result.Code == 0, result.Error);
        Assert.Contains("job 41", result.Out, StringComparison.Ordinal);
        string shard = $"{Out}/slurm/shard.sh", merge = $"{Out}/slurm/merge.sh";
        Assert.Equal(["--parsable", "-p", "long", "--array=0-1%1", "-d", "afterok:7", shard], Given("array.txt"));
        Assert.Equal(["--parsable", "-p", "long", "--wait", "--dependency=afterany:40", merge], Given("merge.txt"));

        foreach (string task in (string[])["0", "1"])
        {
            Assert.Equal(0, files.Execute(["/bin/bash", shard], ("SLURM_ARRAY_TASK_ID", task)).Code);
            Assert.Contains("\"cached\": true", File.ReadAllText($"{Out}/shard-{task}/run.json"), StringComparison.Ordinal);
        }

        Assert.Equal(0, files.Execute(["/bin/bash", merge]).Code);
        Assert.Equal(0, (await RunAsync("run", files.WriteCampaign(), "--set", "seed=5", "--out", files.PathOf("plain"))).Code);
        TestFiles.AssertSameArrays(files.PathOf("plain/field_power"), $"{Out}/field_power");
    }

    [BashTheory]
    [InlineData("--clusters=east,west")]
    [InlineData("-M east,west")]
    public void Without_arrays_or_mem_each_shard_is_a_job_and_all_follow_the_first_to_its_cluster(string clusters)
    {
        files.WriteProgram("sbatch", """
            for job in 40 41 42; do [[ -e $job.txt ]] || break; done
            printf '%s\0' "$@" >$job.txt; echo "$job;west"
            """);
        ToolResult result = Submit(["--no-array", "--no-mem", "--", .. clusters.Split(' ')]);
        Assert.True(result.Code == 0, result.Error);
        string[] scripts = [$"{Out}/slurm/shard-0.sh", $"{Out}/slurm/shard-1.sh", $"{Out}/slurm/merge.sh"];
        Assert.Equal(["--parsable", .. clusters.Split(' '), scripts[0]], Given("40.txt"));
        Assert.Equal(["--parsable", "--clusters=west", scripts[1]], Given("41.txt"));
        Assert.Equal(["--parsable", "--clusters=west", "--dependency=afterany:40:41", scripts[2]], Given("42.txt"));
        Assert.All(scripts, script => Assert.DoesNotMatch("#SBATCH --(mem|array)|SLURM_ARRAY", File.ReadAllText(script)));
    }

    [BashFact]
    public async Task A_queued_job_keeps_its_campaign_and_relative_paths_through_an_edit_and_another_submission()
    {
        files.WriteProgram("sbatch", "echo 40");
        files.Write("pk.txt", "0.0001 100\n0.01 100\n1 100\n100 100\n");
        const string Rest = "[grid]\nsize = 16\nbox = 400.0\n[spectrum]\nfile = 'pk.txt'\n";
        string campaign = files.Write("own.toml", $"realisations = 6\n{Rest}");
        Assert.Equal(0, SubmitFile(campaign, "--no-array").Code);
        string queued = files.Write("queued.sh", File.ReadAllText($"{Out}/slurm/shard-1.sh"));
        Assert.Equal(0, (await RunAsync("run", campaign, "--set", "seed=5", "--shard", "1/2", "--out", files.PathOf("plain"))).Code);

        files.Write("own.toml", $"realisations = 12\n{Rest}");
        Assert.Equal(0, SubmitFile(campaign, "--no-array").Code);
        files.Write("own.toml", "half an edit");
        Assert.Equal(0, files.Execute(["/bin/bash", queued]).Code);
        TestFiles.AssertSameArrays(files.PathOf("plain/field_power"), $"{Out}/shard-1/field_power");
    }

    [BashTheory]
    [InlineData("shard.sh", "Nothing was submitted.")]
    [InlineData("merge.sh", "when job 40 ends")]
    public void A_refusal_by_sbatch_is_passed_on_with_what_was_submitted(string refused, string message)
    {
        files.WriteProgram("sbatch", $"if [[ $* == *{refused} ]]; then echo 'sbatch: error: over quota' >&2; exit 1; fi; echo 40");
        ToolResult result = Submit();
        Assert.Equal(2, result.Code);
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
        Assert.Contains("over quota", result.Error, StringComparison.Ordinal);
    }

    [BashFact]
    public async Task A_folder_with_other_physics_is_refused_before_anything_is_queued()
    {
        files.WriteProgram("sbatch", NumbersJobs);
        Assert.Equal(0, (await RunAsync("run", files.WriteCampaign(), "--out", $"{Out}/shard-1")).Code);
        Assert.Contains("other physics", Submit().Error, StringComparison.Ordinal);
        Assert.False(File.Exists(files.PathOf("array.txt")));
    }

    [BashFact]
    public void Without_sbatch_only_a_dry_run_works_and_neither_writes_anything()
    {
        ToolResult refused = Submit();
        Assert.Equal(2, refused.Code);
        Assert.Contains("sbatch is not on PATH", refused.Error, StringComparison.Ordinal);

        ToolResult dry = Submit("--dry-run", "--", "--qos=low");
        Assert.Equal(0, dry.Code);
        Assert.Contains("#SBATCH --array=0-1\n", dry.Out, StringComparison.Ordinal);
        Assert.Contains("'--qos=low' '--dependency=afterany:ARRAY_JOB'", dry.Out, StringComparison.Ordinal);
        Assert.False(Directory.Exists(Out));
    }

    [Theory]
    [InlineData("", "--shards")]
    [InlineData("--shards 0", "must be from 1")]
    [InlineData("--shards 21", "realisations, 20")]
    [InlineData("--shards 2 --threads 0", "threads")]
    [InlineData("--shards 2 --set convergence.precision=0.1", "Remove convergence.precision")]
    [InlineData("--shards 2 --partition=long", "go after --")]
    [InlineData("--shards 2 -- --time=5 job.sh", "'job.sh' is not an option")]
    [InlineData("--shards 2 --no-array -- --array=0-1", "does not go with")]
    [InlineData("--shards 2 -- --test-only", "--test-only cannot be used")]
    public async Task Bad_input_gets_code_2_and_one_message(string flags, string message)
    {
        string[] words = flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        ToolResult result = await RunAsync(["submit", files.WriteCampaign(), "--dry-run", .. words]);
        Assert.Equal(2, result.Code);
        Assert.Contains(message, Assert.Single(result.Error.Trim().Split('\n')), StringComparison.Ordinal);
    }

    private string[] Given(string record) => Programs.Words(File.ReadAllText(files.PathOf(record)));

    private ToolResult Submit(params string[] more) => SubmitFile(files.WriteCampaign(), more);

    /// <summary>The scratch folder is all of PATH, so that no real sbatch is found.</summary>
    private ToolResult SubmitFile(string campaign, params string[] more)
    {
        string dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string[] words = ["submit", campaign, "--shards", "2", "--set", "seed=5", "--out", Out, .. more];
        return files.Execute([dotnet, typeof(Tool).Assembly.Location, .. words], ("PATH", files.Folder));
    }
}
