namespace CovFlow.Cli;

internal static class PlanCommand
{
    public static Command Create(Streams streams)
    {
        var command = new Command("plan", "Check a campaign, and show its memory, disk, time and solver residual.");
        var arguments = new CampaignArguments(command);
        var resources = new ResourceOptions(command, "A folder for the predictions. Without it nothing is written.");
        command.SetAction(async (parsed, cancellation) =>
        {
            Campaign campaign = arguments.Load(parsed);
            RunOptions options = resources.Read(parsed);
            Introduce(campaign.Settings, campaign.Blueprint.Messages, streams.Out);
            CampaignPlan plan = await ProgressDisplay.PlanAsync(campaign, options, streams, cancellation);
            foreach (CampaignMessage message in plan.Messages.Except(campaign.Blueprint.Messages))
                streams.Out.WriteLine(Wording.Of(message));
            Show(plan, options.Folder, streams.Out);
            return ExitCode.Done;
        });
        return command;
    }

    /// <summary>What is known before the set-up, which may be long.</summary>
    private static void Introduce(CampaignSettings settings, IEnumerable<CampaignMessage> messages, TextWriter output)
    {
        var (shape, sides) = settings.Grid.ToModel();
        string statistics = string.Join(", ", settings.Statistics ?? []);
        output.WriteLine($"{settings.Realisations} realisations of {shape} cells in {sides} Mpc/h: {statistics}.");
        foreach (CampaignMessage message in messages)
            output.WriteLine(Wording.Of(message));
    }

    private static void Show(CampaignPlan plan, string? folder, TextWriter output)
    {
        output.WriteLine($"Threads  {plan.Threads}, with {plan.AtOnce} at a time of the realisations");
        output.WriteLine($"Memory   {ByteSize.Format(plan.MemoryBytes)}");
        output.WriteLine($"Disk     {ByteSize.Format(plan.DiskBytes)}");
        output.WriteLine($"Time     {Durations.InWords(plan.RunTime)}, after {Durations.InWords(plan.SetUpTime)} of set-up");
        output.WriteLine(folder is null
            ? "Add --out DIR to write the predictions."
            : $"The predictions are in {Wording.Printable(Path.GetFullPath(folder))}");
    }
}
