using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Gopher;

/// <summary>Gopher and Gopher over TLS (RFC 1436, 4266): one selector out, and everything until the server closes.</summary>
internal sealed class GopherProtocol : IProtocol
{
    public async Task RunAsync(TransferContext context)
    {
        // The first character after the slash is the item's type, which is not sent. A tab comes before search words.
        var path = context.Url.PathAndQuery;
        var selector = Percent.Decode(path[Math.Min(2, path.Length)..]);
        if (selector.AsSpan().ContainsAny('\r', '\n', '\0'))
        {
            throw new TransferException(ErrorCode.MalformedUrl, "A Gopher selector cannot hold a line break or zero byte");
        }

        var log = new StepLog(context, "GOPHER");
        using var connecting = log.LimitConnecting();
        using var connection = await StepConnection.OpenAsync(log);
        connecting.Dispose();
        log.Begin("GET");
        await connection.SendLineAsync(selector);
        await connection.CopyToOutputAsync(null);
        log.Reply("complete");
    }
}
