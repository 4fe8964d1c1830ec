using System.Net;
using System.Net.Sockets;
using System.Text;

namespace CovFlow.Campaigns;

/// <summary>
/// Serves a read-only page that follows a run, and its figures at /status.json. It is one more subscriber to the run's streams.
/// </summary>
public sealed class LivePage : IAsyncDisposable
{
    private const string Markup = "text/html; charset=utf-8";

    /// <summary>An open page asks every second. It is given this long to see how the run ended.</summary>
    private const int FarewellMilliseconds = 2500;

    private readonly HttpListener listener;
    private readonly LiveView view;
    private readonly Task serving;
    private readonly Lock drawing = new();
    private (object? Estimates, Html Panel) drawn = (null, Html.Empty);
    private long lastPoll = long.MinValue / 2;

    private LivePage(CampaignRun run, HttpListener listener, Uri address)
    {
        (this.listener, Address) = (listener, address);
        view = new LiveView(run);
        serving = ServeAsync();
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
        var listener = new HttpListener();
        try
        {
            port = port == 0 ? FreePort(address) : port;

            // Requests that name any other host are refused, so another site cannot reach a loopback page through its own name.
            bool everywhere = address.Equals(IPAddress.Any);
            foreach (string host in everywhere ? ["+"] : address.Equals(IPAddress.Loopback)
                ? [$"{address}", "localhost"]
                : (string[])[$"{address}"])
                listener.Prefixes.Add($"http://{host}:{port}/");
            listener.Start();
            return new(run, listener, new Uri($"http://{(everywhere ? Environment.MachineName : address)}:{port}/"));
        }
        catch (Exception error) when (error is HttpListenerException or SocketException or ArgumentException)
        {
            listener.Close();
            throw new InputException(
                $"The live page cannot listen on {address}:{port} ({error.Message}). Choose another port, or 0 for any.", error);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (Environment.TickCount64 - Volatile.Read(ref lastPoll) < FarewellMilliseconds)
            await Task.Delay(FarewellMilliseconds).ConfigureAwait(false);
        listener.Close();
        await serving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        view.Dispose();
    }

    private static int FreePort(IPAddress address)
    {
        using var probe = new TcpListener(address, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    private async Task ServeAsync()
    {
        while (listener.IsListening)
        {
            HttpListenerContext context = await listener.GetContextAsync().ConfigureAwait(false);
            _ = Task.Run(() => AnswerAsync(context));
        }
    }

    private async Task AnswerAsync(HttpListenerContext context)
    {
        using HttpListenerResponse response = context.Response;
        var (code, type, text) = context.Request.HttpMethod == "GET"
            ? Get(context.Request.Url?.AbsolutePath)
            : (405, "text/plain", "Read-only.");
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        (response.StatusCode, response.ContentType, response.ContentLength64) = (code, type, bytes.Length);
        response.Headers["Cache-Control"] = "no-store";
        response.Headers["X-Content-Type-Options"] = "nosniff";
        await response.OutputStream.WriteAsync(bytes).ConfigureAwait(false);
    }

    private (int Code, string Type, string Text) Get(string? path)
    {
        CampaignView now = view.Current;
        if (path == "/progress")
            Volatile.Write(ref lastPoll, Environment.TickCount64);
        Html progress = Html.Join([Panels.Progress(now), Panels.Graph(now)]);
        return path switch
        {
            "/" => (200, Markup, Html.Page(now.Title, Html.Of($"""
                <p id="lost" class="warning" hidden>The run no longer answers. Its folder has the results so far.</p>
                <div id="progress">{progress}</div>
                <div id="results">{Draw(now)}</div>
                <script src="live.js"></script>
                """))),
            "/progress" => (200, Markup, progress.Markup),
            "/results" => (200, Markup, Draw(now).Markup),
            "/live.js" => (200, "text/javascript", Html.Asset("live.js")),
            "/status.json" => (200, "application/json", now.ToJson()),
            _ => (404, "text/plain", "There is no such page."),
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
