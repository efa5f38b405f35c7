using System.Net;
using DnsClient;
using DnsClient.Protocol;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Connections.Dns;

/// <summary>--dns-servers: asks the named servers, in order, and not the system's.</summary>
internal static class NameServers
{
    private const int DnsPort = 53;

    public static async Task<IPAddress[]> LookUpAsync(TransferContext context, string host)
    {
        var network = context.Request.Network;
        var servers = network.DnsServers!.Split(',', StringSplitOptions.TrimEntries).Select(ParseServer).ToArray();
        var client =
            new LookupClient(new LookupClientOptions(servers) { UseCache = false, UseRandomNameServer = false, Retries = 1 });
        var answers = await Task.WhenAll(
            DnsMessage.TypesFor(network.IpVersion).Select(type => AskAsync(client, host, type, context.Token)));
        context.Token.ThrowIfCancellationRequested();
        return [.. answers.SelectMany(addresses => addresses)];
    }

    private static async Task<IEnumerable<IPAddress>> AskAsync(
        LookupClient client, string host, QueryType type, CancellationToken token)
    {
        try
        {
            var response = await client.QueryAsync(host, type, QueryClass.IN, token);
            return response.Answers.OfType<AddressRecord>().Select(record => record.Address);
        }
        catch (Exception error) when (error is DnsResponseException or ArgumentException)
        {
            return [];
        }
    }

    private static IPEndPoint ParseServer(string text) => IPEndPoint.TryParse(text, out var server)
        ? new(server.Address, server.Port == 0 ? DnsPort : server.Port)
        : throw new TransferException(
            ErrorCode.BadArgument, $"The DNS server '{text}' is not an IP address with an optional :port");
}
