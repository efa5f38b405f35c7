using Workbench.Engine.Connections;
using Workbench.Engine.Connections.Tls;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Connections;

/// <summary>A transfer with its first hop begun, for testing what lies below the transfer loop.</summary>
internal sealed class OpenHop : TransferObserver
{
    public OpenHop(Request? request = null, TransferSession? session = null, CancellationToken token = default)
    {
        Context = new(session ?? new() { GetVariable = _ => null }, request ?? Blank, new() { Observer = this });
        Context.Deadlines = new(Context, token);
        Context.BeginHop(HopKind.Http, "GET", Context.Request.Url);
    }

    public static Request Blank { get; } = new() { Url = "http://localhost/" };

    public TransferContext Context { get; }
    public Hop Hop => Context.Hop;
    public List<string> Trace { get; } = [];
    public override bool WantsTrace => true;

    public static OpenHop With(NetworkOptions network, bool blocking = false) =>
        new(Blank with { Network = network }, new() { Blocking = blocking, GetVariable = _ => null });

    public static async Task<TransferError> FailureOf(Func<Task> action) =>
        (await Assert.ThrowsAsync<TransferException>(action)).Error;

    public override void OnInfo(string text) => Trace.Add(text);

    public async Task<Connection> DialAsync(string host, int port) => await Dialer.ConnectAsync(Context, host, port);

    public async Task<Connection> SecureAsync(int port, TlsOptions options, string host = "localhost", params string[] alpn)
    {
        var connection = await DialAsync("127.0.0.1", port);
        try
        {
            await TlsClient.SecureAsync(Context, connection, host, options, alpn);
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }
}
