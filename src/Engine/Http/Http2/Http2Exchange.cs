using System.Globalization;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http.Http2;

/// <summary>The header blocks of one stream, as they crossed the wire.</summary>
internal sealed class Http2Exchange
{
    private const string Version = "HTTP/2";

    private readonly TaskCompletionSource<RequestHead> _sent = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly List<ResponseHead> _interim = [];

    /// <summary>0 until the request's headers have been written.</summary>
    public int StreamId { get; private set; }

    /// <summary>The authority is shown as a Host header, as curl shows it.</summary>
    public Task<RequestHead> Sent => _sent.Task;

    public ValueList<ResponseHead> Interim => [.. _interim];
    public ResponseHead? Head { get; private set; }
    public ValueList<Field> Trailers { get; private set; }

    public void OnSent(int streamId, ValueList<Field> fields)
    {
        StreamId = streamId;
        ValueList<Field> headers = [new("Host", fields.ValueOf(":authority") ?? ""), .. Ordinary(fields)];
        _sent.TrySetResult(new(fields.ValueOf(":method") ?? "", fields.ValueOf(":path") ?? "", Version, headers));
    }

    /// <exception cref="InvalidDataException">A field could pass for several lines once it is written out.</exception>
    public void OnReceived(ValueList<Field> fields)
    {
        // RFC 9113, 8.2.1.
        if (fields.Any(field => field.Name.AsSpan().ContainsAny("\r\n\0") || field.Value.AsSpan().ContainsAny("\r\n\0")))
        {
            throw new InvalidDataException("a line break or NUL in a header");
        }

        if (Head is not null)
        {
            Trailers = Ordinary(fields);
            return;
        }

        _ = int.TryParse(fields.ValueOf(":status"), CultureInfo.InvariantCulture, out var status);
        var head = new ResponseHead(Version, status, "", Ordinary(fields));
        if (status < 200)
        {
            _interim.Add(head);
        }
        else
        {
            Head = head;
        }
    }

    private static ValueList<Field> Ordinary(ValueList<Field> fields) => [.. fields.Where(field => !field.Name.StartsWith(':'))];
}
