using System.Buffers;
using System.Net;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Connections.Dns;

/// <summary>--doh-url (RFC 8484). Each query is a transfer of its own in the same session, so they share a connection.</summary>
internal static class DnsOverHttps
{
    private const string MediaType = "application/dns-message";

    public static async Task<IPAddress[]> LookUpAsync(TransferContext context, string host)
    {
        var addresses = new List<IPAddress>();
        foreach (var type in DnsMessage.TypesFor(context.Request.Network.IpVersion))
        {
            var answer = new Answer();
            try
            {
                var request = Question(context.Request, DnsMessage.Query(host, type));
                using var result = await context.Session.RunAsync(request, new() { Observer = answer }, context.Token);
                context.Token.ThrowIfCancellationRequested();
                if (result.Error is { } error)
                {
                    Report(context, $"DoH request failed: {error.Message}");
                    break;
                }

                var found = DnsMessage.Addresses(answer.Bytes.WrittenSpan);
                found.ForEach(address => context.Info($"DoH {type}: {address}"));
                addresses.AddRange(found);
            }
            catch (FormatException error)
            {
                Report(context, $"DoH: {error.Message} type {type} for {host}");
            }
        }

        return [.. addresses];
    }

    private static void Report(TransferContext context, string problem)
    {
        context.Info(problem);
        context.Note(NoteKind.Other, problem);
    }

    /// <summary>Shares the request's trust and --resolve entries, but not its -k, its pins or its client certificate.</summary>
    private static Request Question(Request asker, byte[] query) => new()
    {
        Url = asker.Network.DohUrl!,
        Headers = [new("Content-Type", MediaType), new("Accept", MediaType)],
        Body = new() { Kind = BodyKind.Text, Text = RawText.Decode(query) },
        Network = new() { Resolve = asker.Network.Resolve, DnsServers = asker.Network.DnsServers, DefaultScheme = "https" },
        Limits = new() { Protocols = "=https" },
        Http = new() { Fail = FailMode.Fail },
        Tls = new()
        {
            Insecure = asker.Network.DohInsecure,
            CaFile = asker.Tls.CaFile,
            CaPath = asker.Tls.CaPath,
            CrlFile = asker.Tls.CrlFile,
        },
    };

    private sealed class Answer : TransferObserver
    {
        public ArrayBufferWriter<byte> Bytes { get; } = new();

        public override void OnOutput(Hop hop, ReadOnlySpan<byte> bytes)
        {
            if (Bytes.WrittenCount + bytes.Length > ushort.MaxValue)
            {
                throw new TransferException(ErrorCode.FileTooLarge, "the answer is larger than a DNS message can be");
            }

            Bytes.Write(bytes);
        }
    }
}
