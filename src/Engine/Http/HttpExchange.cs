using Workbench.Engine.Http.Bodies;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http;

/// <summary>A request with every header decided, ready for the wire.</summary>
internal sealed record OutgoingRequest(
    string Method, string Target, string Version, IReadOnlyList<Header> Headers, RequestBody? Body)
{
    public bool IsChunked { get; init; }
    public bool ExpectsContinue { get; init; }

    public RequestHead ToHead() =>
        new(Method, Target, Version, [.. Headers.Select(header => new Field(header.Name, header.Value!))]);
}

/// <summary>One request and its response, in either version of HTTP.</summary>
internal abstract class HttpExchange : IDisposable
{
    /// <summary>The body without its framing. Codings are still in place.</summary>
    public Stream Body { get; protected set; } = Stream.Null;

    /// <summary>The length of <see cref="Body"/>, when the response gave it.</summary>
    public long? Length { get; protected set; }

    /// <summary>Whether the connection cannot serve another request, even once the body is read.</summary>
    public bool WillClose { get; protected set; }

    /// <summary>Sends the request and reads up to the body. Null when the connection ended before a final status line.</summary>
    public abstract ValueTask<ResponseHead?> SendAsync(OutgoingRequest request);

    /// <summary>Called once the body has been read to its end.</summary>
    public abstract ValueTask FinishAsync();

    public abstract void Dispose();
}
