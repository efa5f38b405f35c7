using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;

namespace Workbench.Support;

/// <summary>An HTTP/1 server on loopback that answers from a script and records each request byte for byte, as Latin-1.</summary>
internal sealed class ScriptedServer : IDisposable
{
    private static readonly Lazy<Socket> Unheard = new(() =>
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return socket;
    });

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentQueue<string> _requests = new();
    private readonly Func<string, Reply> _answer;
    private int _connections;

    /// <summary>Gives the replies in order, and repeats the last.</summary>
    public ScriptedServer(params Reply[] replies)
        : this(InOrder(replies))
    {
    }

    public ScriptedServer(Func<string, Reply> answer)
    {
        _answer = answer;
        _listener.Start();
        Port = ((IPEndPoint)_listener.LocalEndpoint).Port;
        _ = Task.Run(AcceptAsync);
    }

    public int Port { get; }

    /// <summary>Without a trailing slash.</summary>
    public string Url => $"http://127.0.0.1:{Port}";

    public IReadOnlyList<string> Requests => [.. _requests];
    public int Connections => _connections;

    /// <summary>Answer as soon as the head is in when the client sent Expect, and read no body.</summary>
    public bool IgnoresExpectedBody { get; init; }

    /// <summary>A loopback port that nothing listens on. It stays bound, so that no other test's server can get it.</summary>
    public static int ClosedPort() => ((IPEndPoint)Unheard.Value.LocalEndPoint!).Port;

    public void Dispose()
    {
        _stop.Cancel();
        _listener.Dispose();
    }

    private static Func<string, Reply> InOrder(Reply[] replies)
    {
        var next = -1;
        return _ => replies[Math.Min(Interlocked.Increment(ref next), replies.Length - 1)];
    }

    private async Task AcceptAsync()
    {
        while (!_stop.IsCancellationRequested)
        {
            var client = await _listener.AcceptTcpClientAsync(_stop.Token);
            Interlocked.Increment(ref _connections);
            _ = Task.Run(() => ServeAsync(client));
        }
    }

    private async Task ServeAsync(TcpClient client)
    {
        using var owned = client;
        client.NoDelay = true;
        var stream = client.GetStream();
        var input = new BufferedStream(stream);
        for (var open = true; open;)
        {
            var request = await ReadRequestAsync(input);
            _requests.Enqueue(request);
            var reply = _answer(request);
            await reply.Write(stream, _stop.Token);
            open = !reply.Closes;
        }
    }

    private async Task<string> ReadRequestAsync(Stream input)
    {
        var head = await ReadUntilAsync(input, "\r\n\r\n");
        if (IgnoresExpectedBody && head.Contains("Expect: 100-continue", StringComparison.Ordinal))
        {
            return head;
        }

        if (Regex.IsMatch(head, "(?im)^Transfer-Encoding: chunked"))
        {
            return head + await ReadUntilAsync(input, "0\r\n\r\n");
        }

        var length = Regex.Match(head, @"(?im)^Content-Length: *(\d+)");
        var body = new byte[length.Success ? int.Parse(length.Groups[1].Value, CultureInfo.InvariantCulture) : 0];
        await input.ReadExactlyAsync(body, _stop.Token);
        return head + Encoding.Latin1.GetString(body);
    }

    private async Task<string> ReadUntilAsync(Stream input, string ending)
    {
        var text = new StringBuilder();
        var one = new byte[1];
        while (text.Length < ending.Length || text[^1] != '\n'
            || text.ToString(text.Length - ending.Length, ending.Length) != ending)
        {
            await input.ReadExactlyAsync(one, _stop.Token);
            text.Append((char)one[0]);
        }

        return text.ToString();
    }
}
