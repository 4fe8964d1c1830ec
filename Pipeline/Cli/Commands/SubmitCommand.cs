using System.CommandLine.Parsing;
using System.Text;
using CovFlow.Sinks;

namespace CovFlow.Cli;

internal sealed class SubmitCommand
{
    private const int UsualThreads = 4;

    private readonly Command command = new("submit", "Run a campaign on Slurm, as an array of shards and a job that merges them.");
    private readonly Option<int> shards = new("--shards") { Description = "How many tasks share it.", HelpName = "N", Required = true };
    private readonly Option<string> folder = new("--out") { Description = "The results folder. Default: results/NAME.", HelpName = "DIR" };
    private readonly Option<int?> threads = new("--threads") { Description = "Processors a task. Default: up to 4.", HelpName = "N" };
    private readonly Option<bool> dryRun = new("--dry-run") { Description = "Print the scripts. Nothing is written or submitted." };
    private readonly Option<bool> noMemory = new("--no-mem") { Description = "Ask for no memory, where --mem is forbidden." };
    private readonly Option<bool> noArray = new("--no-array") { Description = "Submit a job for each shard, where arrays are forbidden." };
    private readonly Argument<string[]> passedOn = new("sbatch-options") { Description = "After --, options for sbatch." };
    private readonly CampaignArguments arguments;
    private readonly Streams streams;

    private SubmitCommand(Streams streams)
    {
        this.streams = streams;
        arguments = new CampaignArguments(command);
        foreach (Option option in (Option[])[shards, folder, threads, dryRun, noMemory, noArray])
            command.Add(option);
        command.Add(passedOn);
        command.SetAction(RunAsync);
    }

    public static Command Create(Streams streams) => new SubmitCommand(streams).command;

    private static void CheckShards(CampaignSettings settings, int count)
    {
        if (count < 1 || count > settings.Realisations)
            throw new InputException($"--shards {count} must be from 1 to the number of realisations, {settings.Realisations}.");
    }

    /// <summary>Makes the folders, with the plan's calibrations. Refuses now any that a job would refuse after its wait.</summary>
    private static void ClaimFolders(Submission submission, Campaign campaign, CampaignPlan plan)
    {
        IEnumerable<string> shardFolders = Enumerable.Range(0, submission.Shards).Select(shard => submission.ShardPrefix + shard);
        foreach (string path in shardFolders.Prepend(submission.Folder))
        {
            using var claimed = ResultsFolder.Claim(path, campaign.Blueprint.Identity);
            claimed.Adopt(plan.Calibrations);
        }
    }

    private static string Save(Submission submission, string name, string script)
    {
        string path = Path.Combine(submission.JobFolder, name);
        AtomicFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(script)));
        return path;
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        SbatchOptions options = ReadSbatchOptions(parsed);
        Campaign campaign = arguments.Load(parsed);
        Submission submission = ReadSubmission(parsed);
        CheckShards(campaign.Settings, submission.Shards);
        if (options.SetsArray && !submission.IsArray)
            throw new InputException("--no-array does not go with sbatch's --array. Leave out one of the two.");
        Sbatch? sbatch = parsed.GetValue(dryRun) ? null : Sbatch.Find();

        var resources = new RunOptions
        {
            Threads = parsed.GetValue(threads) ?? Math.Min(UsualThreads, Environment.ProcessorCount),
            CacheFolder = sbatch is null ? null : submission.CacheFolder,
            ShardsFolder = submission.Folder,
        };
        // The run is never started: making it refuses whatever a shard would, such as a rule to stop at a precision.
        _ = campaign.CreateRun(resources with { Shard = new Shard(0, submission.Shards) });
        foreach (CampaignMessage message in campaign.Blueprint.Messages)
            streams.Tell(message);
        CampaignPlan plan = await ProgressDisplay.PlanAsync(campaign, resources, streams, cancellation);
        foreach (CampaignMessage message in plan.Messages.Except(campaign.Blueprint.Messages))
            streams.Tell(message);

        var scripts = new JobScripts(submission, plan, options);
        if (sbatch is null)
        {
            foreach ((string name, string script) in scripts.Shards)
                Print(script, ["sbatch", .. options.ForShards([]), name]);
            Print(scripts.Merge, ["sbatch", .. options.ForMerge([new(submission.IsArray ? "ARRAY_JOB" : "SHARD_JOBS")]), "merge.sh"]);
            return ExitCode.Done;
        }

        ClaimFolders(submission, campaign, plan);
        return await SubmitAsync(sbatch, submission, scripts, options);
    }

    private SbatchOptions ReadSbatchOptions(ParseResult parsed)
    {
        // The argument also catches mistyped options of our own, which come before the --.
        string[] words = parsed.GetValue(passedOn) ?? [];
        if (words.Length > parsed.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash).Skip(1).Count())
            throw new InputException($"'{words[0]}' is not understood. Options for sbatch go after --. See `covflow submit --help`.");
        return new SbatchOptions(words);
    }

    private Submission ReadSubmission(ParseResult parsed)
    {
        string results = parsed.GetValue(folder) ?? arguments.DefaultFolder(parsed);
        if (string.IsNullOrWhiteSpace(results))
            throw new InputException("The name of the results folder is empty. Give it one.");
        string file = Path.GetFullPath(parsed.GetRequiredValue<string>("campaign"));
        return new Submission(
            Submission.ThisProgram,
            Environment.CurrentDirectory,
            file,
            parsed.GetValue<string[]>("--set") ?? [],
            Path.GetFullPath(results),
            parsed.GetValue(shards))
        {
            CampaignBytes = File.ReadAllBytes(file),
            InputFolder = arguments.InputFolder(parsed),
            IsArray = !parsed.GetValue(noArray),
            AsksForMemory = !parsed.GetValue(noMemory),
        };
    }

    private void Print(string script, string[] commandLine) => streams.Out.WriteLine($"# {Bash.Join(commandLine)}\n{script}");

    private async Task<int> SubmitAsync(Sbatch sbatch, Submission submission, JobScripts scripts, SbatchOptions options)
    {
        AtomicFile.Write(submission.CampaignCopy, stream => stream.Write(submission.CampaignBytes));
        string mergeScript = Save(submission, "merge.sh", scripts.Merge);
        List<Job> queued = [];
        foreach ((string name, string script) in scripts.Shards)
        {
            string soFar = queued.Count == 0
                ? "Nothing was submitted."
                : $"Shard {queued.Count}, those after it and the merge were not submitted. Submit again when the jobs above have ended.";
            (Job job, _) = await sbatch.SubmitAsync(Save(submission, name, script), options.ForShards(queued), soFar, streams.Error);
            string share = submission.IsArray ? $"{submission.Shards} shards" : $"shard {queued.Count}";
            streams.Out.WriteLine($"Submitted job {job}: {share}.");
            queued.Add(job);
        }

        string end = queued is [Job only] ? $"job {only} ends" : "the jobs above have ended";
        string refusal = $"The merge was not submitted. Run `bash {Bash.Quote(mergeScript)}` when {end}.";
        (Job merge, bool succeeded) = await sbatch.SubmitAsync(mergeScript, options.ForMerge(queued), refusal, streams.Error);
        streams.Out.WriteLine(Wording.Printable($"Submitted job {merge}, which merges them into {submission.Folder}"));
        streams.Out.WriteLine(Wording.Printable($"The scripts and logs are in {submission.JobFolder}"));
        return succeeded ? ExitCode.Done : ExitCode.Failed;
    }
}
