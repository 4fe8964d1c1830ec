namespace CovFlow.Cli;

/// <summary>The command line, and the one place where exceptions become messages and exit codes.</summary>
internal static class Tool
{
    public static async Task<int> RunAsync(string[] args, Streams streams)
    {
        var root = new Command("covflow", "Covariance matrices of galaxy statistics from thousands of fast mock universes.")
        {
            RunCommand.Create(streams),
            PlanCommand.Create(streams),
            StatusCommand.Create(streams),
            ReportCommand.Create(streams),
            MergeCommand.Create(streams),
            MeasureCommand.Create(streams),
            ExportCommand.Create(streams),
            SubmitCommand.Create(streams),
            InitCommand.Create(streams),
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
        };
        string[] words = args.Length == 0 ? ["--help"] : BoxOption.JoinSides(args);
        ParseResult parsed = root.Parse(words, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            string command = parsed.CommandResult.Command == root ? "covflow" : $"covflow {parsed.CommandResult.Command.Name}";
            string complaint = parsed.UnmatchedTokens.Count > 0
                ? $"'{parsed.UnmatchedTokens[0]}' is not understood."
                : parsed.Errors[0].Message;
            await streams.Error.WriteLineAsync($"{Wording.Printable(complaint)} See `{command} --help`.");
            return ExitCode.BadInput;
        }

        try
        {
            return await parsed.InvokeAsync(new InvocationConfiguration
            {
                Output = streams.Out,
                Error = streams.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            });
        }
        catch (Exception error)
        {
            await streams.Error.WriteLineAsync(Failure.Describe(error));
            return error is InputException ? ExitCode.BadInput : ExitCode.Failed;
        }
    }
}
