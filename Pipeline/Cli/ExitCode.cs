namespace CovFlow.Cli;

internal static class ExitCode
{
    public const int Done = 0, Failed = 1, BadInput = 2;

    /// <summary>EX_TEMPFAIL of sysexits.h: stopped early, and resumable.</summary>
    public const int Stopped = 75;
}
