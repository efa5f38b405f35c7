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
                length = HeaderTokens.LeadingNumber(header.Value.AsSpan().TrimStart('+'))
                    ?? throw new TransferException(ErrorCode.WeirdServerReply, "Invalid Content-Length: value");
            }
        }

        return context.Request.Limits.MaxFileSize is > 0 and var most && length > most ? throw ResponseBody.TooLarge()
            : length == long.MaxValue ? null
            : length;
    }
}
