using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Workbench.Support;

/// <summary>A TCP server on loopback for protocols other than HTTP. Text is Latin-1, so it can hold any bytes.</summary>
internal sealed class DialogueServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentQueue<string> _heard = new();

    /// <param name="converse">Serves one connection, which is closed when it returns.</param>
    public DialogueServer(Func<Peer, Task> converse)
    {
        _listener.Start();
        Port = ((IPEndPoint)_listener.LocalEndpoint).Port;
        _ = Task.Run(async () =>
        {
            while (true)
            {
                var client = await _listener.AcceptTcpClientAsync(_stop.Token);
                _ = Task.Run(() => ServeAsync(client, converse));
            }
        });
    }

    /// <summary>Greets, answers each line with the next reply, and closes after the last. CRLF is added to each.</summary>
    public DialogueServer(string greeting, params string[] replies)
        : this(peer => peer.FollowAsync(greeting, replies))
    {
    }

    public int Port { get; }

    public string Address => $"127.0.0.1:{Port}";

    /// <summary>The lines read so far, without their endings.</summary>
    public IReadOnlyList<string> Heard => [.. _heard];

    public void Dispose()
    {
        _stop.Cancel();
        _listener.Dispose();
    }

    private async Task ServeAsync(TcpClient client, Func<Peer, Task> converse)
    {
        using var owned = client;
        client.NoDelay = true;
        var peer = new Peer(client.GetStream(), _heard, _stop.Token);
        await converse(peer);

        // Closing with bytes unread would reset the connection, and the client could lose the last reply.
        client.Client.Shutdown(SocketShutdown.Send);
        await peer.Stream.CopyToAsync(Stream.Null, _stop.Token);
    }

    internal sealed class Peer(Stream stream, ConcurrentQueue<string> heard, CancellationToken token)
    {
        /// <summary>Replace it to turn TLS on.</summary>
        public Stream Stream { get; set; } = stream;

        public Task SayAsync(string raw) => Stream.WriteAsync(Encoding.Latin1.GetBytes(raw), token).AsTask();

        public Task StallAsync() => Task.Delay(Timeout.Infinite, token);

        public async Task<string> HearAsync(int count)
        {
            var bytes = new byte[count];
            await Stream.ReadExactlyAsync(bytes, token);
            return Encoding.Latin1.GetString(bytes);
        }

        public async Task<string> HearLineAsync()
        {
            var line = new StringBuilder();
            while (line.Length < 2 || line[^2] != '\r' || line[^1] != '\n')
            {
                line.Append(await HearAsync(1));
            }

            var text = line.ToString(0, line.Length - 2);
            heard.Enqueue(text);
            return text;
        }

        /// <summary>The lines up to the one that ends them, each with CRLF.</summary>
        public async Task<string> HearUntilAsync(string last)
        {
            var text = new StringBuilder();
            while (await HearLineAsync() is var line && line != last)
            {
                text.Append(line).Append("\r\n");
            }

            return text.ToString();
        }

        public async Task FollowAsync(string greeting, params string[] replies)
        {
            await SayAsync(greeting + "\r\n");
            await AnswerAsync(replies);
        }

        public async Task AnswerAsync(params string[] replies)
        {
            foreach (var reply in replies)
            {
                await HearLineAsync();
                await SayAsync(reply + "\r\n");
            }
        }
    }
}
