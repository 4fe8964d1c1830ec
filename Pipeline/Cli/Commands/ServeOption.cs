using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace CovFlow.Cli;

/// <summary>--serve, with an optional port or address.</summary>
internal sealed class ServeOption
{
    private readonly Option<string> option = new("--serve")
    {
        Description = "Serve a live page: on any free port of loopback, on PORT, or on ADDRESS:PORT.",
        HelpName = "PORT",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public ServeOption(Command command) => command.Add(option);

    /// <summary>Null if no page was asked for.</summary>
    public LivePage? Start(ParseResult parsed, CampaignRun run)
    {
        if (parsed.GetResult(option) is null)
            return null;
        string text = parsed.GetValue(option) ?? "0";
        if (ushort.TryParse(text, CultureInfo.InvariantCulture, out ushort port))
            return LivePage.Start(run, port);
        bool hasPort = text.Contains(':', StringComparison.Ordinal);
        if (hasPort && IPEndPoint.TryParse(text, out IPEndPoint? place) && place.AddressFamily == AddressFamily.InterNetwork)
            return LivePage.Start(run, place.Port, place.Address);
        throw new InputException(
            $"--serve {text} is not understood. Give a port, as in 8080, or an address and port, as in 127.0.0.1:8080.");
    }
}
