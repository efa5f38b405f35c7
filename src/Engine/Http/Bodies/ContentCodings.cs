using System.IO.Compression;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;
using ZstdSharp;

namespace Workbench.Engine.Http.Bodies;

/// <summary>Undoes the content and transfer codings of a response (RFC 9110, 8.4).</summary>
internal static class ContentCodings
{
    public const string Accepted = "deflate, gzip, br, zstd";
    private const int MostStacked = 5;

    /// <summary>In the order they were applied. Content codings count only when they were asked for.</summary>
    public static IReadOnlyList<string> Of(ResponseHead response, HttpOptions options)
    {
        if (options.Raw || (!options.Compressed && response.Header("Transfer-Encoding") is null or "chunked"))
        {
            return [];
        }

        var codings = (options.Compressed ? response.Headers.Tokens("Content-Encoding") : [])
            .Concat(response.Headers.Tokens("Transfer-Encoding").Where(coding => coding != "chunked")).ToList();
        CheckCount(codings.Count);
        return codings;
    }

    public static void CheckCount(int count)
    {
        if (count > MostStacked)
        {
            throw new TransferException(
                ErrorCode.BadContentEncoding, $"Reject response due to more than {MostStacked} content encodings");
        }
    }

    public static Stream Decode(Stream source, IReadOnlyList<string> codings) =>
        codings.Reverse().Where(coding => coding is not ("identity" or "none"))
            .Aggregate(source, (inner, coding) => new Decoder(inner, coding));

    /// <summary>Waits for the first bytes: an empty body is fine in any coding, and they tell zlib from raw deflate.</summary>
    private sealed class Decoder(Stream source, string coding) : ReadOnlyStream
    {
        private Stream? _decoded;

        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            if (_decoded is null)
            {
                var start = new byte[2];
                var count = await source.ReadAtLeastAsync(start, start.Length, throwOnEndOfStream: false, cancellationToken);
                _decoded = count == 0 ? Null : Open(new PrefixedStream(start.AsMemory(0, count), source), start);
            }

            try
            {
                return await _decoded.ReadAsync(buffer, cancellationToken);
            }
            catch (Exception error)
                when (error is InvalidDataException or InvalidOperationException or ZstdException or EndOfStreamException
                || error.GetType().Name == "ZLibException")
            {
                throw new TransferException(
                    ErrorCode.BadContentEncoding, $"Error while processing content unencoding: the data is not valid {coding}");
            }
        }

        protected override void Dispose(bool disposing)
        {
            (_decoded ?? source).Dispose();
            base.Dispose(disposing);
        }

        private Stream Open(Stream input, byte[] start) => coding switch
        {
            "gzip" or "x-gzip" or "deflate" when (start[0] & 15) == 8 && (start[0] * 256 + start[1]) % 31 == 0 =>
                new ZLibStream(input, CompressionMode.Decompress),
            "gzip" or "x-gzip" => new GZipStream(input, CompressionMode.Decompress),
            "deflate" => new DeflateStream(input, CompressionMode.Decompress),
            "br" => new BrotliStream(input, CompressionMode.Decompress),
            "zstd" => new DecompressionStream(input, leaveOpen: false),
            _ => throw new TransferException(
                ErrorCode.BadContentEncoding, $"Unrecognized content encoding type. The known ones are {Accepted}."),
        };
    }

    private sealed class PrefixedStream(ReadOnlyMemory<byte> prefix, Stream rest) : ReadOnlyStream
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            var count = Math.Min(prefix.Length, buffer.Length);
            prefix[..count].CopyTo(buffer);
            prefix = prefix[count..];
            return count > 0 ? new(count) : rest.ReadAsync(buffer, cancellationToken);
        }

        protected override void Dispose(bool disposing)
        {
            rest.Dispose();
            base.Dispose(disposing);
        }
    }
}
