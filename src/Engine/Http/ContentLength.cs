using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http;

internal static class ContentLength
{
    /// <summary>The last Content-Length, checked against --max-filesize. One too large to count is no length.</summary>
    public static long? Of(TransferContext context, ResponseHead head)
    {
        long? length = null;
        foreach (var header in head.Headers.Span)
        {
            if (header.Is("Content-Length") && !context.Request.Http.IgnoreContentLength)
            {
                length = Parse(header.Value);
            }
        }

        var most = context.Hop.Kind == HopKind.Tunnel ? null : context.Request.Limits.MaxFileSize;
        return most > 0 && length > most ? throw ResponseBody.TooLarge()
            : length == long.MaxValue ? null
            : length;
    }

    public static long Parse(string value) => HeaderTokens.LeadingNumber(value.AsSpan().TrimStart('+'))
        ?? throw new TransferException(ErrorCode.WeirdServerReply, "Invalid Content-Length: value");
}
