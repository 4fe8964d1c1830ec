using System.Text.RegularExpressions;

namespace CovFlow.Cli;

/// <summary>The batch scripts. The user's text reaches them only through <see cref="Bash"/>, or a filter of plain characters.</summary>
internal sealed partial class JobScripts(Submission submission, CampaignPlan plan, SbatchOptions options)
{
    private const int LongestName = 40;

    /// <summary>Counts the kernel's kills for memory in this task's cgroup, of version 2 or 1. It is 0 if that cannot be read.</summary>
    private const string MemoryKills = """

        memory_kills() {
            local controllers group counts=(/dev/null)
            while IFS=: read -r _ controllers group; do
                if [[ -z $controllers ]]; then counts+=("/sys/fs/cgroup$group/memory.events"); fi
                if [[ $controllers == memory ]]; then counts+=("/sys/fs/cgroup/memory$group/memory.oom_control"); fi
            done </proc/self/cgroup
            cat "${counts[@]}" | awk '$1 == "oom_kill" { kills += $2 } END { print kills + 0 }'
        } 2>/dev/null
        kills_before=$(memory_kills)
        """;

    /// <summary>The array's script, or one for each shard, with the names of their files.</summary>
    public IEnumerable<(string Name, string Text)> Shards => submission.IsArray
        ? [("shard.sh", Shard)]
        : Enumerable.Range(0, submission.Shards).Select(shard => ($"shard-{shard}.sh", ShardAlone(shard)));

    public string Shard => $$"""
        {{Directives("", JobSize.OfShard(plan, submission.Shards), "shard-%a.log")}}
        #SBATCH --array=0-{{submission.Shards - 1}}
        {{ShardBody("$SLURM_ARRAY_TASK_ID", "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID")}}
        """;

    public string Merge => $$"""
        {{Directives("-merge", JobSize.OfMerge(plan), "merge.log")}}

        {{Preamble("merge.log")}}
        folders=()
        for ((shard = 0; shard < {{submission.Shards}}; shard++)); do folders+=({{Bash.Quote(submission.ShardPrefix)}}"$shard"); done
        exec "${covflow[@]}" merge "${folders[@]}" --out {{Bash.Quote(submission.Folder)}}

        """;

    private string JobName
    {
        get
        {
            string name = NotPlain().Replace(Path.GetFileNameWithoutExtension(submission.CampaignFile), "_");
            return $"covflow-{name[..Math.Min(name.Length, LongestName)]}";
        }
    }

    /// <summary>Slurm gives %, \, # and quotes meanings of its own, so the script itself opens a log with an unusual path.</summary>
    private bool SlurmCanOpenLog => !NotPlain().IsMatch(submission.JobFolder);

    private string ShardAlone(int shard) => $$"""
        {{Directives($"-{shard}", JobSize.OfShard(plan, submission.Shards), $"shard-{shard}.log")}}
        {{ShardBody($"{shard}", "$SLURM_JOB_ID")}}
        """;

    /// <param name="shard">The shard's number, and <paramref name="job"/> its job's, as bash finds them.</param>
    private string ShardBody(string shard, string job) => $$"""
        #SBATCH --signal=B:USR1@60

        {{Preamble($"shard-{shard}.log")}}
        folder={{Bash.Quote(submission.ShardPrefix)}}{{shard}}
        options=(--shard "{{shard}}/{{submission.Shards}}" --out "$folder" --threads "${SLURM_CPUS_PER_TASK:-{{plan.Threads}}}")
        options+=(--input-folder {{Bash.Quote(submission.InputFolder ?? Path.GetDirectoryName(submission.CampaignFile)!)}})
        options+=({{Bash.Join(["--cache", submission.CacheFolder, .. submission.Overrides.SelectMany(Setting)])}})
        if ((${SLURM_MEM_PER_NODE:-0} > 0)); then options+=(--memory "${SLURM_MEM_PER_NODE}MiB"); fi

        recorded() { if [[ -f $folder/{{Sinks.Ledger.FileName}} ]]; then wc -c <"$folder/{{Sinks.Ledger.FileName}}"; else echo 0; fi; }
        before=$(recorded)
        {{MemoryKills}}

        # USR1 warns of the time limit. TERM is a cancellation or a pre-emption, after which Slurm requeues the task itself.
        run='' out_of_time=0
        trap 'out_of_time=1; kill -TERM "$run" 2>/dev/null' USR1
        trap 'kill -TERM "$run" 2>/dev/null' TERM
        "${covflow[@]}" run {{Bash.Quote(submission.CampaignCopy)}} "${options[@]}" &
        run=$!
        # A signal ends a wait early.
        while kill -0 "$run" 2>/dev/null; do wait "$run"; done
        wait "$run"
        status=$?

        # 137 is SIGKILL, after which the run cannot speak for itself.
        if ((status == 137)); then
            cause='was killed (SIGKILL), most likely for want of memory'
            if (($(memory_kills) > kills_before)); then cause='ran out of memory and was killed'; fi
            echo "The shard $cause${SLURM_MEM_PER_NODE:+; it had $SLURM_MEM_PER_NODE MiB}. Its recorded realisations are safe." >&2
            echo 'Submit again with a larger --mem for sbatch (after --), or with fewer --threads.' >&2
        fi

        if ((out_of_time && status == {{ExitCode.Stopped}})); then
            if (($(recorded) > before)); then
                echo 'Near the time limit: requeueing to carry on.'
                scontrol requeue "{{job}}"
            else
                echo 'The time limit came before any realisation was recorded. Submit again with a longer --time.' >&2
            fi
        fi
        exit "$status"

        """;

    private static string[] Setting(string assignment) => ["--set", assignment];

    private static string Lines(params string?[] lines) => string.Join('\n', lines.OfType<string>());

    [GeneratedRegex("[^A-Za-z0-9_./+-]")]
    private static partial Regex NotPlain();

    private string Directives(string nameSuffix, JobSize size, string log) => Lines(
        "#!/bin/bash",
        $"#SBATCH --job-name={JobName}{nameSuffix}",
        "#SBATCH --nodes=1",
        "#SBATCH --ntasks=1",
        $"#SBATCH --cpus-per-task={size.Processors}",
        options.SetsMemoryByProcessor || !submission.AsksForMemory ? null : $"#SBATCH --mem={size.Mebibytes}M",
        $"#SBATCH --time={size.Minutes}",
        $"#SBATCH --output={(SlurmCanOpenLog ? $"{submission.JobFolder}/{log}" : "/dev/null")}",
        "#SBATCH --open-mode=append",
        "#SBATCH --requeue");

    private string Preamble(string log) => Lines(
        SlurmCanOpenLog || options.SetsLog ? null : $"exec >>{Bash.Quote(submission.JobFolder)}\"/{log}\" 2>&1",
        $"cd {Bash.Quote(submission.WorkingFolder)} || exit 1",
        // A tool's shim finds a private .NET by this, and --export may withhold it.
        Environment.GetEnvironmentVariable("DOTNET_ROOT") is { Length: > 0 } root ? $"export DOTNET_ROOT={Bash.Quote(root)}" : null,
        $"covflow=({Bash.Join(submission.Launcher)})");
}
