using System.Net;
using System.Net.Sockets;

namespace CovFlow.Campaigns;

/// <summary>
/// Serves a read-only page that follows a run, and its figures at /status.json. It is one more subscriber to the run's streams.
/// </summary>
public sealed class LivePage : IAsyncDisposable
{
    private const string Markup = "text/html; charset=utf-8";

    /// <summary>An open page asks every second. It is given this long to see how the run ended.</summary>
    private const int FarewellMilliseconds = 2500;

    private readonly PageServer server;
    private readonly LiveView view;
    private readonly Task serving;
    private readonly Lock drawing = new();
    private (object? Estimates, Html Panel) drawn = (null, Html.Empty);
    private long lastPoll = long.MinValue / 2;

    private LivePage(CampaignRun run, PageServer server, Uri address)
    {
        (this.server, Address) = (server, address);
        view = new LiveView(run);
        serving = server.ServeAsync(Get);
    }

    public Uri Address { get; }

    /// <summary>Starts to serve. Call it before the run is started.</summary>
    /// <param name="port">0 takes any free port.</param>
    /// <param name="address">The IPv4 address to listen on; by default, loopback. The page has no password.</param>
    /// <exception cref="InputException">The port is taken, or the address is not this machine's.</exception>
    public static LivePage Start(CampaignRun run, int port = 0, IPAddress? address = null)
    {
        ArgumentNullException.ThrowIfNull(run);
        address ??= IPAddress.Loopback;
        try
        {
            var server = new PageServer(address, port);
            string host = address.Equals(IPAddress.Any) ? Environment.MachineName : $"{address}";
            return new(run, server, new Uri($"http://{host}:{server.Port}/"));
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            throw new InputException(
                $"The live page cannot listen on {address}:{port} ({error.Message}). Choose another port, or 0 for any.", error);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (Environment.TickCount64 - Volatile.Read(ref lastPoll) < FarewellMilliseconds)
            await Task.Delay(FarewellMilliseconds).ConfigureAwait(false);
        server.Dispose();
        await serving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        view.Dispose();
    }

    private PageServer.Answer Get(string path)
    {
        CampaignView now = view.Current;
        if (path == "/progress")
            Volatile.Write(ref lastPoll, Environment.TickCount64);
        Html progress = Html.Join([Panels.Progress(now), Panels.Warnings(now), Panels.Graph(now)]);
        return path switch
        {
            "/" => new(HttpStatusCode.OK, Markup, Html.Page(now.Title, Html.Of($"""
                <p id="lost" class="warning" hidden>The run no longer answers. Its folder has the results so far.</p>
                <div id="progress">{progress}</div>
                <div id="results">{Draw(now)}</div>
                <script src="live.js"></script>
                """))),
            "/progress" => new(HttpStatusCode.OK, Markup, progress.Markup),
            "/results" => new(HttpStatusCode.OK, Markup, Draw(now).Markup),
            "/live.js" => new(HttpStatusCode.OK, "text/javascript", Html.Asset("live.js")),
            "/status.json" => new(HttpStatusCode.OK, "application/json", now.ToJson()),
            _ => new(HttpStatusCode.NotFound, "text/plain", "There is no such page."),
        };
    }

    /// <summary>Each estimate is drawn once, however many pages are open.</summary>
    private Html Draw(CampaignView now)
    {
        lock (drawing)
        {
            if (!ReferenceEquals(drawn.Estimates, now.Estimates))
                drawn = (now.Estimates, Panels.Results(now));
            return drawn.Panel;
        }
    }
}
