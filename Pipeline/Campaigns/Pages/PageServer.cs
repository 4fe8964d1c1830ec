using System.Net;
using System.Net.Sockets;
using System.Text;

namespace CovFlow.Campaigns;

/// <summary>Answers HTTP's GET, one request a connection.</summary>
/// <remarks>
/// HttpListener will not do. It ties the name localhost to the first address that it resolves to, which may be ::1, and then refuses
/// that name at 127.0.0.1, where an ssh tunnel delivers it.
/// </remarks>
internal sealed class PageServer : IDisposable
{
    private const int LongestHead = 64 << 10;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60), PauseAfterFault = TimeSpan.FromMilliseconds(100);

    private readonly List<TcpListener> listeners = [];
    private readonly CancellationTokenSource closing = new();
    private readonly IPAddress address;

    /// <param name="port">0 takes any free port.</param>
    /// <exception cref="SocketException">The port is taken, or the address is not this machine's.</exception>
    public PageServer(IPAddress address, int port)
    {
        this.address = address;
        Port = Listen(address, port);
        try
        {
            if (address.Equals(IPAddress.Loopback))
                Listen(IPAddress.IPv6Loopback, Port);
        }
        catch (SocketException)
        {
            // Without IPv6, clients go on to the name's next address.
        }
    }

    public int Port { get; }

    /// <summary>Ends when the server is disposed of.</summary>
    /// <param name="get">The answer for a path.</param>
    public Task ServeAsync(Func<string, Answer> get) => Task.WhenAll(listeners.Select(listener => AcceptAsync(listener, get)));

    public void Dispose()
    {
        closing.Cancel();
        foreach (TcpListener listener in listeners)
            listener.Dispose();
    }

    /// <summary>The lines before the first empty one. There are none if the request is cut short or too long.</summary>
    private static async Task<string[]> ReadHeadAsync(NetworkStream stream, CancellationToken cancellation)
    {
        byte[] bytes = new byte[LongestHead];
        int length = 0;
        while (length < bytes.Length)
        {
            int count = await stream.ReadAsync(bytes.AsMemory(length), cancellation).ConfigureAwait(false);
            if (count == 0)
                break;
            length += count;
            int end = bytes.AsSpan(0, length).IndexOf("\r\n\r\n"u8);
            if (end >= 0)
                return Encoding.Latin1.GetString(bytes, 0, end).Split("\r\n");
        }

        return [];
    }

    private static byte[] Encode(Answer answer)
    {
        byte[] body = Encoding.UTF8.GetBytes(answer.Text);
        string head = $"HTTP/1.1 {(int)answer.Code} {answer.Code}\r\nContent-Type: {answer.Type}\r\nContent-Length: {body.Length}\r\n"
            + "Allow: GET\r\nCache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\nConnection: close\r\n\r\n";
        return [.. Encoding.ASCII.GetBytes(head), .. body];
    }

    private int Listen(IPAddress place, int port)
    {
        var listener = new TcpListener(place, port);
        listener.Start();
        listeners.Add(listener);
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private async Task AcceptAsync(TcpListener listener, Func<string, Answer> get)
    {
        while (!closing.IsCancellationRequested)
        {
            try
            {
                Socket client = await listener.AcceptSocketAsync(closing.Token).ConfigureAwait(false);
                _ = Task.Run(() => AnswerAsync(client, get));
            }
            catch (SocketException)
            {
                await Task.Delay(PauseAfterFault, closing.Token).ConfigureAwait(false);
            }
        }
    }

    /// <summary>A client that leaves or stalls ends its own connection, and nothing else.</summary>
    private async Task AnswerAsync(Socket client, Func<string, Answer> get)
    {
        using var stream = new NetworkStream(client, ownsSocket: true);
        using var deadline = new CancellationTokenSource(Patience);
        try
        {
            string[] head = await ReadHeadAsync(stream, deadline.Token).ConfigureAwait(false);
            await stream.WriteAsync(Encode(AnswerTo(head, get)), deadline.Token).ConfigureAwait(false);

            // To close with a request's body unread would reset the connection, and lose the answer.
            client.Shutdown(SocketShutdown.Send);
            await stream.CopyToAsync(Stream.Null, deadline.Token).ConfigureAwait(false);
        }
        catch (Exception error) when (error is IOException or SocketException or OperationCanceledException)
        {
            // There is nobody left to tell.
        }
    }

    private Answer AnswerTo(string[] head, Func<string, Answer> get)
    {
        if (head.FirstOrDefault()?.Split(' ') is not [string method, string target, "HTTP/1.0" or "HTTP/1.1"])
            return new(HttpStatusCode.BadRequest, "text/plain", "The request is not understood.");
        string? host = head.FirstOrDefault(line => line.StartsWith("Host:", StringComparison.OrdinalIgnoreCase))?["Host:".Length..].Trim();
        if (host is not null && !IsOwn(host))
            return new(HttpStatusCode.NotFound, "text/plain", $"Ask for this page as localhost or {address}.");
        return method == "GET" ? get(target.Split('?')[0]) : new(HttpStatusCode.MethodNotAllowed, "text/plain", "Read-only.");
    }

    /// <summary>Other names are refused, so that no web site reaches the page through its own. A tunnel may change the port.</summary>
    private bool IsOwn(string host) => address.Equals(IPAddress.Any)
        || (Uri.TryCreate($"http://{host}/", UriKind.Absolute, out Uri? asked) && (asked.IsLoopback || asked.Host == $"{address}"));

    public sealed record Answer(HttpStatusCode Code, string Type, string Text);
}
