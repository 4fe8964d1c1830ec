namespace CovFlow.Cli;

internal static class Program
{
    public static Task<int> Main(string[] args)
    {
        StopSignals.HearInterrupts();
        Console.OutputEncoding = new System.Text.UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        return Tool.RunAsync(args, new Streams(Console.Out, Console.Error, IsTerminal: !Console.IsErrorRedirected));
    }
}
