using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http.Bodies;

/// <summary>The bytes of a request's body, which a redirect or an auth leg may need more than once.</summary>
internal sealed record RequestBody(long? Length, Func<Stream> OpenRead)
{
    public const string FormType = "application/x-www-form-urlencoded";
    public const string JsonType = "application/json";

    /// <summary>The type to send unless a header gives one.</summary>
    public string? ContentType { get; init; }

    /// <summary>The whole body, when it is in memory.</summary>
    public byte[]? Bytes { get; init; }

    public static RequestBody Of(byte[] bytes) =>
        new(bytes.Length, () => new MemoryStream(bytes, writable: false)) { Bytes = bytes };

    public static RequestBody Of(string text) => Of(RawText.Encode(text));

    /// <exception cref="TransferException">A file cannot be read.</exception>
    public static RequestBody? Open(Request request, Func<Stream>? standardInput)
    {
        var (body, files) = (request.Body, new BodyFiles(standardInput));
        return body.Kind switch
        {
            BodyKind.None => null,
            BodyKind.Empty => Of([]),
            BodyKind.Text => Of(body.Text ?? "") with { ContentType = FormType },
            BodyKind.Json => Of(body.Text ?? "") with { ContentType = JsonType },
            BodyKind.GraphQl => Of(GraphQl(body)) with { ContentType = JsonType },
            BodyKind.Form => Of(FormData.Encode(body.Fields)) with { ContentType = FormType },
            BodyKind.Data => Of(FormData.Join(body.Pieces, files)) with { ContentType = body.IsJson() ? JsonType : FormType },
            BodyKind.File => files.Whole(body.Path ?? "") with { ContentType = FormType },
            BodyKind.Multipart => new Multipart(files, request.Http.FormEscape, isMail: false)
                .Build(body.Parts, request.Headers.Find("Content-Type")?.Value ?? "multipart/form-data"),
            _ when request.Content.Crlf => WithCrlf(files.Streamed(body.Path ?? "")),
            _ => files.Streamed(body.Path ?? ""),
        };
    }

    /// <summary>The parts of -F as the body of a mail. Its ContentType belongs among the mail's own headers.</summary>
    public static RequestBody OpenMail(Request request, Func<Stream>? standardInput) =>
        new Multipart(new(standardInput), backslashEscapes: true, isMail: true)
            .Build(request.Body.Parts, request.Headers.Find("Content-Type")?.Value ?? "multipart/mixed");

    public static RequestBody Concat(IReadOnlyList<RequestBody> parts) =>
        new(parts.Any(part => part.Length is null) ? null : parts.Sum(part => part.Length), () => new JoinedStream(parts));

    /// <summary>The body without its first bytes, for a resumed upload.</summary>
    public RequestBody Skip(long count) => new(Length - count, () =>
    {
        var stream = OpenRead();
        var buffer = new byte[64 * 1024];
        for (var left = count; left > 0;)
        {
            var skipped = stream.Read(buffer, 0, (int)Math.Min(left, buffer.Length));
            left -= skipped > 0
                ? skipped
                : throw new TransferException(ErrorCode.ReadFailed, "The input ends before the resume point");
        }

        return stream;
    })
    { ContentType = ContentType };

    public byte[] ReadAll()
    {
        if (Bytes is not null)
        {
            return Bytes;
        }

        using var source = OpenRead();
        var copy = new MemoryStream();
        source.CopyTo(copy);
        return copy.ToArray();
    }

    private static RequestBody WithCrlf(RequestBody source) => new(null, () => new CrlfStream(source.OpenRead()));

    /// <summary>
    /// The variables go in as they were typed, so that their digits and order, and their mistakes, reach the server.
    /// </summary>
    private static string GraphQl(Body body)
    {
        var query = JsonEncodedText.Encode(body.Text ?? "", JavaScriptEncoder.UnsafeRelaxedJsonEscaping);
        var json = new StringBuilder("{\"query\":\"").Append(query.Value).Append('"');
        if (!string.IsNullOrWhiteSpace(body.Variables))
        {
            json.Append(",\"variables\":").Append(body.Variables.Trim());
        }

        return json.Append('}').ToString();
    }

    private sealed class JoinedStream(IReadOnlyList<RequestBody> parts) : ReadOnlyStream
    {
        private int _next;
        private Stream? _current;

        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            var filled = 0;
            while (filled < buffer.Length && (_current is not null || _next < parts.Count))
            {
                _current ??= parts[_next++].OpenRead();
                var count = await _current.ReadAsync(buffer[filled..], cancellationToken);
                filled += count;
                if (count == 0)
                {
                    _current.Dispose();
                    _current = null;
                }
            }

            return filled;
        }

        protected override void Dispose(bool disposing)
        {
            _current?.Dispose();
            base.Dispose(disposing);
        }
    }

    private sealed class CrlfStream(Stream source) : ReadOnlyStream
    {
        private readonly byte[] _input = new byte[16 * 1024];
        private int _at;
        private int _end;
        private bool _sentReturn;

        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            if (_at == _end)
            {
                (_at, _end) = (0, await source.ReadAsync(_input, cancellationToken));
            }

            var filled = 0;
            while (filled < buffer.Length && _at < _end)
            {
                _sentReturn = _input[_at] == '\n' && !_sentReturn;
                buffer.Span[filled++] = _sentReturn ? (byte)'\r' : _input[_at++];
            }

            return filled;
        }

        protected override void Dispose(bool disposing)
        {
            source.Dispose();
            base.Dispose(disposing);
        }
    }
}
