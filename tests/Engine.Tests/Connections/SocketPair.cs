using System.Net;
using System.Net.Sockets;
using Workbench.Engine.Connections;

namespace Workbench.Engine.Tests.Connections;

/// <summary>Both ends of a loopback connection.</summary>
internal sealed class SocketPair : IDisposable
{
    public SocketPair(bool blocking = false)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var client = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        client.Connect(listener.LocalEndpoint);
        Ours = new(new(client) { Blocking = blocking }, new());
        Theirs = new(listener.AcceptSocket(), ownsSocket: true);
    }

    public Connection Ours { get; }
    public NetworkStream Theirs { get; }

    public void Dispose()
    {
        Ours.Dispose();
        Theirs.Dispose();
    }
}
