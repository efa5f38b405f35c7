using System.Buffers.Binary;
using System.Net;
using DnsClient;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;

namespace Workbench.Engine.Connections.Dns;

/// <summary>Address queries and their answers in wire form (RFC 1035, 4). DnsClient keeps its own codec private.</summary>
internal static class DnsMessage
{
    private const int HeaderSize = 12;
    private const int LongestLabel = 63;
    private const int LongestName = 253;

    /// <summary>IPv6 first, so that it gets the head start.</summary>
    public static QueryType[] TypesFor(IpVersion version) => version switch
    {
        IpVersion.V4 => [QueryType.A],
        IpVersion.V6 => [QueryType.AAAA],
        _ => [QueryType.AAAA, QueryType.A],
    };

    /// <exception cref="FormatException">DNS cannot carry the name.</exception>
    public static byte[] Query(string host, QueryType type)
    {
        var name = host.EndsWith('.') ? host[..^1] : host;
        var labels = name.Split('.').Select(RawText.Encode).ToArray();
        if (name.Length > LongestName || labels.Any(label => label.Length is 0 or > LongestLabel))
        {
            throw new FormatException("Bad label");
        }

        // Id 0 (RFC 8484, 4.1), recursion desired, one question. Its name is followed by its type and the class IN.
        byte[] header = [0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0];
        return [.. header, .. labels.SelectMany(label => label.Prepend((byte)label.Length)), 0, 0, (byte)type, 0, 1];
    }

    /// <exception cref="FormatException">The message is malformed, or reports an error.</exception>
    public static List<IPAddress> Addresses(ReadOnlySpan<byte> message)
    {
        var header = Take(ref message, HeaderSize);
        if ((header[3] & 0xF) is not 0 and var code)
        {
            throw new FormatException($"Bad RCODE {code}");
        }

        for (var questions = Number(header[4..]); questions > 0; questions--)
        {
            SkipName(ref message);
            Take(ref message, 4);
        }

        var addresses = new List<IPAddress>();
        for (var answers = Number(header[6..]); answers > 0; answers--)
        {
            SkipName(ref message);
            var record = Take(ref message, 10);
            var data = Take(ref message, Number(record[8..]));
            if (((QueryType)Number(record), data.Length) is (QueryType.A, 4) or (QueryType.AAAA, 16))
            {
                addresses.Add(new(data));
            }
        }

        return addresses;
    }

    private static void SkipName(ref ReadOnlySpan<byte> rest)
    {
        while (Take(ref rest, 1)[0] is not 0 and var length)
        {
            // Anything longer than a label is the first half of a pointer, which ends the name.
            if (length > LongestLabel)
            {
                Take(ref rest, 1);
                return;
            }

            Take(ref rest, length);
        }
    }

    private static int Number(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadUInt16BigEndian(bytes);

    private static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> rest, int count)
    {
        var taken = count <= rest.Length ? rest[..count] : throw new FormatException("Too small");
        rest = rest[count..];
        return taken;
    }
}
