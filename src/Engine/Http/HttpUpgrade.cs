using Workbench.Engine.Connections;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http;

/// <summary>Opens another protocol by way of HTTP (RFC 9110, 7.8), with the proxies, auth and cookies of any request.</summary>
internal static class HttpUpgrade
{
    /// <summary>The connection after a 101, which the caller disposes; null after any other answer.</summary>
    public static async ValueTask<Stream?> RunAsync(TransferContext context, ValueList<Header> extra)
    {
        using var conversation = new HttpConversation(context, extra);
        await conversation.RunAsync();
        if (conversation.Upgraded is not { } upgraded)
        {
            return null;
        }

        upgraded.Connection.Transport.Blocking = false;
        return new UpgradedStream(upgraded);
    }

    /// <summary>Reads through the HTTP reader, which may already hold the first bytes of the new protocol.</summary>
    private sealed class UpgradedStream(PooledConnection upgraded) : Bodies.ReadOnlyStream
    {
        public override bool CanWrite => true;

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            upgraded.Reader.ReadAsync(buffer, cancellationToken);

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
            upgraded.Connection.Stream.WriteAsync(buffer, cancellationToken);

        public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
            WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

        protected override void Dispose(bool disposing)
        {
            upgraded.Dispose();
            base.Dispose(disposing);
        }
    }
}
