using CovFlow.Cli;
using CsCheck;

namespace CovFlow.Tests.Cli;

public sealed class JobScriptTests : IDisposable
{
    private const string Awkward = "it's \"$HOME\" `pwd` 100%a \\ é\r\n#SBATCH --hold";

    private static readonly CampaignPlan Plan = new(2, 2, 1000 << 20, 1 << 20, TimeSpan.FromMinutes(5), TimeSpan.FromHours(3), []);

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [BashFact]
    public void Bash_reads_any_quoted_text_back_as_it_was()
    {
        string[] syntax = ["'", "\"", "\\", "$HOME", "$(pwd)", "`pwd`", "\r\n", " ", "*", "~", "{a,b}", "!", "%a", "🌌"];
        Gen<string> piece = Gen.OneOf(
            Gen.Int[1, 255].Select(char.ConvertFromUtf32), Gen.Int[0, syntax.Length - 1].Select(index => syntax[index]));
        piece.Array[0, 12].Select(pieces => string.Concat(pieces)).Array[1, 20].ForAll(
            words =>
            {
                string quoted = Bash.Join(words);
                Assert.DoesNotContain(quoted, char.IsControl);
                Assert.Equal(words, Programs.Words(files.Execute(["/bin/bash", "-c", $@"printf '%s\0' {quoted}"]).Out));
            },
            cases: 50);
    }

    [Fact]
    public void Memory_and_time_are_the_plans_with_a_margin()
    {
        string[] lines = Scripts("/results", "covflow").Shard.Split('\n');
        Assert.Contains("#SBATCH --mem=1506M", lines);
        Assert.Contains("#SBATCH --time=140", lines);
        Assert.Contains("#SBATCH --array=0-2", lines);
        Assert.Contains("#SBATCH --output=/results/slurm/shard-%a.log", lines);
        Assert.DoesNotContain("--mem=", Scripts("/results", "covflow", "--mem-per-cpu", "1G").Shard, StringComparison.Ordinal);
    }

    [BashFact]
    public void Awkward_names_reach_the_tool_as_text_and_no_directive()
    {
        string folder = files.PathOf(Awkward);
        Directory.CreateDirectory(Path.Combine(folder, "slurm"));
        JobScripts scripts = Scripts(folder, files.WriteProgram($"{Awkward}.sh", @"printf '%s\0' ""$@"""));
        Assert.All(
            (scripts.Shard + scripts.Merge).Split('\n').Where(line => line.StartsWith("#SBATCH", StringComparison.Ordinal)),
            line => Assert.Matches(@"^#SBATCH --(requeue|[a-z-]+=[\w/:@-]+)$", line));

        Assert.Equal(0, RunTask(scripts.Shard).Code);
        Assert.Equal(
            [
                "run", $"{folder}/slurm/campaign-2d06800538d394c2.toml", "--shard", "1/3", "--out", $"{folder}/shard-1", "--threads", "3",
                "--input-folder", "/",
                "--cache", $"{folder}/cache", "--set", $"name={Awkward}", "--memory", "700MiB",
            ],
            Programs.Words(File.ReadAllText($"{folder}/slurm/shard-1.log")));

        Assert.Equal(0, RunTask(scripts.Merge).Code);
        Assert.Equal(
            ["merge", $"{folder}/shard-0", $"{folder}/shard-1", $"{folder}/shard-2", "--out", folder],
            Programs.Words(File.ReadAllText($"{folder}/slurm/merge.log")));
    }

    [BashTheory]
    [InlineData("USR1", "more", 75, true)]
    [InlineData("USR1", "", 75, false)]
    [InlineData("USR1", "more", 0, false)]
    [InlineData("USR1", "more", 1, false)]
    [InlineData("TERM", "more", 75, false)]
    public void A_task_requeues_itself_only_when_the_time_limit_stops_a_run_that_got_further(
        string signal, string recorded, int code, bool requeued)
    {
        Directory.CreateDirectory(files.PathOf("shard-1"));
        Directory.CreateDirectory(files.PathOf("slurm"));
        files.Write("shard-1/ledger.bin", "earlier");
        files.WriteProgram("scontrol", "echo \"$@\" >scontrol.txt");
        string tool = files.WriteProgram("tool", $"""
            trap 'printf "{recorded}" >>shard-1/ledger.bin; exit {code}' TERM
            for _ in $(seq 600); do kill -{signal} $PPID; sleep 0.1; done
            exit 99
            """);

        Assert.Equal(code, RunTask(Scripts(files.Folder, tool).Shard).Code);
        Assert.Equal(requeued ? ["requeue 40_1\n"] : [], Directory.GetFiles(files.Folder, "scontrol.txt").Select(File.ReadAllText));
    }

    private JobScripts Scripts(string folder, string tool, params string[] options) =>
        new(new Submission([tool], files.Folder, $"/{Awkward}.toml", [$"name={Awkward}"], folder, 3), Plan, new SbatchOptions(options));

    private ToolResult RunTask(string script) => files.Execute(
        ["/bin/bash", files.Write("job.sh", script)],
        ("SLURM_ARRAY_JOB_ID", "40"), ("SLURM_ARRAY_TASK_ID", "1"), ("SLURM_CPUS_PER_TASK", "3"), ("SLURM_MEM_PER_NODE", "700"));
}
