using System.Text.Json.Nodes;

namespace CovFlow.Cli;

/// <summary>
/// A program that runs the tool, as the Python package does. It gets messages and progress as lines of JSON on standard error, and
/// stops a run through standard input. Unlike a signal, that works on Windows, and also when the program itself is killed.
/// </summary>
internal static class Driver
{
    public static bool IsPresent => Environment.GetEnvironmentVariable("COVFLOW_DRIVEN") == "1";

    public static string LineOf(CampaignMessage message) =>
        new JsonObject { ["kind"] = message.IsWarning ? "warning" : "note", ["text"] = Wording.Printable(message.Text) }.ToJsonString();

    public static string LineOf(double share, string text) =>
        new JsonObject { ["kind"] = "progress", ["text"] = text, ["share"] = double.IsFinite(share) ? share : 0 }.ToJsonString();

    /// <summary>Calls back when standard input has a byte, or ends.</summary>
    public static void OnStop(Action stop)
    {
        new Thread(Listen) { IsBackground = true }.Start();

        void Listen()
        {
            using Stream input = Console.OpenStandardInput();
            input.ReadByte();
            stop();
        }
    }
}
