using System.Text.Json;
using System.Text.Json.Serialization;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay;

/// <summary>A result with its bodies, as history and baseline files keep it.</summary>
/// <param name="Index">The request's place in its run.</param>
/// <param name="Bodies">One for each hop.</param>
internal sealed record RecordedSend(int Index, [property: JsonRequired] SendResult Result, ValueList<RecordedBodies> Bodies)
{
    public static RecordedSend Of(int index, SendResult result, int bodyLimit) =>
        new(index, result, [.. result.Transfer.Hops.Select(hop => BodiesOf(hop.Capture, bodyLimit))]);

    /// <summary>The result, with the bodies back in its hops or else on a shelf.</summary>
    public SendResult Restore(BodyShelf? shelf = null)
    {
        if (Result.Transfer.Hops is not { Count: > 0 } hops || hops.Count != Bodies.Count || hops.Any(hop => hop is null))
        {
            throw new JsonException("The hops of a result are missing.");
        }

        foreach (var (hop, bodies) in hops.Zip(Bodies))
        {
            hop.Capture = new();
            hop.Capture.Body.Append(bodies.Received);
            hop.Capture.SentBody.Append(bodies.Sent);
            (hop.Capture.Body.IsTruncated, hop.Capture.SentBody.IsTruncated) = (bodies.ReceivedIsCut, bodies.SentIsCut);
        }

        return shelf?.Put(Result) ?? Result;
    }

    private static RecordedBodies BodiesOf(HopCapture? capture, int limit) =>
        capture is { Body: var received, SentBody: var sent }
            ? new(Bytes(received, limit), Bytes(sent, limit), IsCut(received, limit), IsCut(sent, limit))
            : new();

    private static byte[]? Bytes(CapturedBytes bytes, int limit) => bytes.Length == 0 ? null : bytes.ToArray(limit);

    private static bool IsCut(CapturedBytes bytes, int limit) => bytes.IsTruncated || bytes.Length > limit;
}

internal sealed record RecordedBodies(
    byte[]? Received = null, byte[]? Sent = null, bool ReceivedIsCut = false, bool SentIsCut = false);
