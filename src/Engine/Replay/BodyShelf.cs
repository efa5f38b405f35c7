using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay;

/// <summary>
/// Holds the bodies of a whole run in one temporary file, so that comparing or reporting it needs memory for one result only.
/// </summary>
internal sealed class BodyShelf : IDisposable
{
    private const int ChunkSize = 64 << 10;

    private readonly CapturedBytes _bytes = new(long.MaxValue);
    private readonly Dictionary<Hop, (Place Received, Place Sent)> _places = new(ReferenceEqualityComparer.Instance);
    private readonly byte[] _chunk = new byte[ChunkSize];

    /// <summary>Takes the bodies out of a result's hops.</summary>
    public SendResult Put(SendResult result)
    {
        foreach (var hop in result.Transfer.Hops)
        {
            using var capture = hop.Capture;
            if (capture is not null)
            {
                _places[hop] = (Put(capture.Body), Put(capture.SentBody));
                hop.Capture = null;
            }
        }

        return result;
    }

    /// <summary>A copy of a result with its bodies back in place. The caller disposes it.</summary>
    public SendResult Fetch(SendResult result) =>
        result with { Transfer = result.Transfer with { Hops = [.. result.Transfer.Hops.Select(Fetch)] } };

    public void Dispose() => _bytes.Dispose();

    private Hop Fetch(Hop hop)
    {
        var copy = hop.Copy();
        if (_places.TryGetValue(hop, out var places))
        {
            copy.Capture = new();
            Copy(_bytes, places.Received, copy.Capture.Body);
            Copy(_bytes, places.Sent, copy.Capture.SentBody);
        }

        return copy;
    }

    private Place Put(CapturedBytes body)
    {
        var place = new Place(_bytes.Length, body.Length, body.IsTruncated);
        Copy(body, place with { Start = 0 }, _bytes);
        return place;
    }

    private void Copy(CapturedBytes source, Place place, CapturedBytes target)
    {
        for (long done = 0; done < place.Length; done += ChunkSize)
        {
            var chunk = _chunk.AsSpan(0, (int)Math.Min(ChunkSize, place.Length - done));
            target.Append(chunk[..source.Read(place.Start + done, chunk)]);
        }

        target.IsTruncated = place.IsTruncated;
    }

    private readonly record struct Place(long Start, long Length, bool IsTruncated);
}
