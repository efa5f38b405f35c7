using Workbench.Engine.Connections;
using Workbench.Engine.Http.Bodies;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http.Http1;

/// <summary>
/// Reads the status lines and headers of one response, 1xx and trailers included, within curl's limits (RFC 9112).
/// </summary>
internal sealed class ResponseHeadReader(TransferContext context, WireReader reader)
{
    public const int MaxTotal = 300 * 1024;
    private const int MaxLine = 100 * 1024;

    private int _total;
    private int _codings;

    /// <summary>Whether the connection closed before the blank line that ends the headers.</summary>
    public bool WasCutShort { get; private set; }

    /// <summary>Null when the connection ends before a whole status line, or a proxy sends something else.</summary>
    public async ValueTask<ResponseHead?> ReadAsync(CancellationToken token)
    {
        while (StartsLikeHttp(reader.Buffered) && reader.Buffered.Length < "HTTP/".Length)
        {
            if (!await reader.FillAsync(token))
            {
                return null;
            }
        }

        context.Reach(Phase.FirstByte);
        if (!StartsLikeHttp(reader.Buffered))
        {
            return context.Hop.Kind == HopKind.Tunnel ? null
                : context.Request.Http.AllowHttp09 && _total == 0 ? new("HTTP/0.9", 0)
                : throw new TransferException(ErrorCode.UnsupportedProtocol, "Received HTTP/0.9 when not allowed");
        }

        var line = await ReadLineAsync(token);
        if (line.IsEmpty)
        {
            return null;
        }

        var head = ParseStatusLine(Text(line.Span));
        context.Hop.Response = head.Status is < 200 and not 101 ? null : head;
        context.Status = context.Hop.Kind == HopKind.Tunnel ? context.Status : head.Status;
        RefuseNul(line.Span);
        context.HeaderLine(line.Span);
        var headers = new List<Field>(8);
        while (!(line = await ReadLineAsync(token)).IsEmpty && line.Span[0] is not ((byte)'\r' or (byte)'\n'))
        {
            AddHeader(headers, line.Span);
            if (context.Hop.Kind == HopKind.Http && line.Span[0] is not ((byte)' ' or (byte)'\t'))
            {
                Check(headers[^1]);
            }

            context.HeaderLine(line.Span);
        }

        head = head with { Headers = new([.. headers]) };
        context.Hop.Response = context.Hop.Response is null ? null : head;
        WasCutShort = line.IsEmpty;
        if (context.Hop is { Kind: HopKind.Http, Response: not null })
        {
            // curl refuses a body over --max-filesize before it shows the blank line.
            _ = ContentLength.Of(context, head);
        }

        if (!WasCutShort)
        {
            context.HeaderLine(line.Span);
        }

        return head;
    }

    /// <summary>False when the connection ends before the blank line.</summary>
    public async ValueTask<bool> ReadTrailersAsync(bool asOutput, CancellationToken token)
    {
        var trailers = new List<Field>();
        ReadOnlyMemory<byte> line;
        while (!(line = await ReadLineAsync(token, WireKind.DataReceived)).IsEmpty && Text(line.Span) is not "" and var text)
        {
            // Data after a misread size line would otherwise pass for trailers, and the body for complete.
            trailers.Add(text.Split(':', 2) is [var name, var value] ? new(name, value.Trim(' ', '\t'))
                : text[0] is ' ' or '\t' ? new(text)
                : throw new TransferException(ErrorCode.ReceiveFailed, "Malformed encoding found in chunked-encoding"));
            if (asOutput)
            {
                context.Deliver(line.Span);
            }
            else
            {
                context.HeaderLine(RawText.Encode(text + "\r\n"));
            }
        }

        context.Hop.Trailers = [.. trailers];
        context.Deliver(asOutput ? line.Span : []);
        return !line.IsEmpty;
    }

    private static bool StartsLikeHttp(ReadOnlySpan<byte> bytes)
    {
        var length = Math.Min(bytes.Length, "HTTP/".Length);
        return System.Text.Ascii.EqualsIgnoreCase(bytes[..length], "HTTP/"u8[..length]);
    }

    private static string Text(ReadOnlySpan<byte> line) => RawText.Decode(line.TrimEnd("\r\n"u8));

    private static ResponseHead ParseStatusLine(string line)
    {
        var space = line.IndexOf(' ');
        var version = space < 0 ? null : line.AsSpan(5, space - 5) switch
        {
            "1.1" => "HTTP/1.1",
            "1.0" => "HTTP/1.0",
            "2" or "2.0" => "HTTP/2",
            _ => null,
        };
        var rest = line.AsSpan(space + 1).TrimStart(' ');
        return (version, HeaderTokens.LeadingNumber(rest)) switch
        {
            (null, _) or (_, null) => throw Unsupported("HTTP version in response"),
            (_, >= 100 and <= 999 and var status) when rest[0] != '0' => new(version, (int)status, rest[3..].Trim().ToString()),
            _ => throw Unsupported("response code in HTTP response"),
        };
    }

    private static TransferException Unsupported(string what) => new(ErrorCode.UnsupportedProtocol, $"Unsupported {what}");

    private static void RefuseNul(ReadOnlySpan<byte> line)
    {
        if (line.Contains((byte)0))
        {
            throw new TransferException(ErrorCode.WeirdServerReply, "Nul byte in header");
        }
    }

    private static void AddHeader(List<Field> headers, ReadOnlySpan<byte> line)
    {
        RefuseNul(line);
        var colon = line.IndexOf((byte)':');

        // A line that starts with a blank continues the one before (RFC 9112, 5.2).
        if (line[0] is (byte)' ' or (byte)'\t' && headers.Count > 0)
        {
            headers[^1] = headers[^1] with { Value = $"{headers[^1].Value} {Value(line)}".Trim(' ') };
        }
        else
        {
            headers.Add(colon < 0
                ? throw new TransferException(ErrorCode.WeirdServerReply, "Header without colon")
                : new(RawText.Decode(line[..colon]), Value(line[(colon + 1)..])));
        }
    }

    private static string Value(ReadOnlySpan<byte> bytes) => RawText.Decode(bytes.Trim(" \t\r\n"u8));

    /// <summary>curl stops at the very line that it cannot use, and -i shows nothing of it.</summary>
    private void Check(Field header)
    {
        var options = context.Request.Http;
        if (header.Is("Content-Length") && !options.IgnoreContentLength)
        {
            if (ContentLength.Parse(header.Value) == long.MaxValue && context.Request.Limits.MaxFileSize > 0)
            {
                throw ResponseBody.TooLarge();
            }
        }
        else if (header.Is("Transfer-Encoding") ? header.Value != "chunked" : options.Compressed && header.Is("Content-Encoding"))
        {
            ContentCodings.CheckCount(_codings += ContentCodings.Of(new(Headers: [header]), options).Count);
        }
    }

    private async ValueTask<ReadOnlyMemory<byte>> ReadLineAsync(CancellationToken token, WireKind kind = WireKind.HeaderReceived)
    {
        ReadOnlyMemory<byte> line;
        try
        {
            line = await reader.ReadLineAsync(MaxLine, token);
        }
        catch (InvalidDataException)
        {
            throw new TransferException(ErrorCode.OutOfMemory, $"A response header is longer than {MaxLine} bytes");
        }

        if ((_total += line.Length) > MaxTotal)
        {
            throw new TransferException(ErrorCode.ReceiveFailed, $"Too large response headers: {_total} > {MaxTotal}");
        }

        if (!line.IsEmpty)
        {
            context.Wire(kind, line.Span);
        }

        return line;
    }
}
