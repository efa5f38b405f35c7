using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Workbench.Engine.Connections.Dns;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Connections;

public sealed class ResolverTests
{
    [Theory]
    [InlineData("API.test", "api.TEST:80:127.0.0.2,[::1]", "127.0.0.2 ::1")]
    [InlineData("api.test", "*:80:127.0.0.3", "127.0.0.3")]
    [InlineData("api.test", "api.test:80:127.0.0.2 *:80:127.0.0.3", "127.0.0.2")]
    [InlineData("api.test", "api.test:80:127.0.0.2 +api.test:80:127.0.0.4", "127.0.0.4")]
    [InlineData("127.0.0.1", "127.0.0.1:80:127.0.0.2", "127.0.0.2")]
    [InlineData("::1", "[::1]:80:127.0.0.2", "127.0.0.2")]
    [InlineData("localhost", "localhost:81:127.0.0.2", "127.0.0.1 ::1")]
    [InlineData("a.b.LOCALHOST.", "a.b.localhost.:80:127.0.0.2 -a.b.localhost.:80", "127.0.0.1 ::1")]
    public async Task Resolve_entries_and_localhost_need_no_lookup(string host, string entries, string expected) =>
        Assert.Equal(expected, await ResolveAsync(OpenHop.With(new() { Resolve = [.. entries.Split(' ')] }), host));

    [Theory]
    [InlineData("a:b")]
    [InlineData("a:80")]
    [InlineData("a:80:name")]
    [InlineData("a:99999:127.0.0.1")]
    [InlineData(":80:127.0.0.1")]
    public void A_malformed_entry_is_error_49(string entry) => Assert.Equal(
        new(ErrorCode.OptionSyntax, $"Couldn't parse CURLOPT_RESOLVE entry '{entry}'"),
        Assert.Throws<TransferException>(() => DnsCache.Load(OpenHop.With(new() { Resolve = [entry] }).Context)).Error);

    [Theory]
    [InlineData(true, "", 61, "127.0.0.2")]
    [InlineData(true, "+", 59, "127.0.0.2")]
    [InlineData(true, "+", 61, "127.0.0.1 ::1")]
    [InlineData(false, "", 0, "127.0.0.1 ::1")]
    public async Task An_entry_outlives_its_transfer_only_where_entries_are_shared(
        bool shared, string prefix, int seconds, string expected)
    {
        var clock = new Clock();
        using var session = new TransferSession { Time = clock };
        DnsCache.Of(session).SharesEntries = shared;
        var first = OpenHop.Blank with { Network = new() { Resolve = [$"{prefix}localhost:80:127.0.0.2"] } };
        DnsCache.Load(new OpenHop(first, session).Context);

        clock.Now += TimeSpan.FromSeconds(seconds);

        Assert.Equal(expected, await ResolveAsync(new(session: session), "localhost"));
    }

    [Fact]
    public async Task An_IP_version_rules_out_the_other()
    {
        var onlySix = OpenHop.With(new() { IpVersion = IpVersion.V6 });

        Assert.Equal("::1", await ResolveAsync(onlySix, "localhost"));
        Assert.Equal(ErrorCode.CouldNotConnect, (await OpenHop.FailureOf(() => ResolveAsync(onlySix, "127.0.0.1"))).Code);
    }

    [Fact]
    public async Task Named_servers_are_asked_once_and_never_about_an_onion()
    {
        using var server = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        var asked = new ConcurrentDictionary<string, bool>();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                var query = await server.ReceiveAsync();
                asked[Encoding.ASCII.GetString(query.Buffer, 13, query.Buffer[12])] = true;
                await server.SendAsync(Answer(query.Buffer), query.RemoteEndPoint);
            }
        });
        var hop = OpenHop.With(new() { DnsServers = $"{server.Client.LocalEndPoint}" });

        Assert.Equal("::1 127.0.0.9", await ResolveAsync(hop, "known.test"));
        Assert.Equal("::1 127.0.0.9", await ResolveAsync(hop, "known.test"));
        var unknown = await OpenHop.FailureOf(() => Resolver.ResolveAsync(hop.Context, "other.test", 80, isProxy: true).AsTask());
        var onion = await OpenHop.FailureOf(() => ResolveAsync(hop, "hidden.onion."));

        Assert.Equal(["Hostname known.test was found in DNS cache"], hop.Trace);
        Assert.Equal(new(ErrorCode.CouldNotResolveProxy, "Could not resolve proxy: other.test"), unknown);
        Assert.Equal(new(ErrorCode.CouldNotResolveHost, "Not resolving .onion address (RFC 7686)"), onion);
        Assert.Equal(["known", "other"], asked.Keys.Order());
    }

    [Fact]
    public async Task DoH_resolves_through_a_verified_server_whatever_k_says()
    {
        await using var server = await KestrelServer.StartAsync(
            async http =>
            {
                var query = new MemoryStream();
                await http.Request.Body.CopyToAsync(query);
                http.Response.StatusCode = http.Request.ContentType == "application/dns-message" ? 200 : 415;
                await http.Response.Body.WriteAsync(Answer(query.ToArray()));
            },
            https: true);
        using var folder = new TempFolder();
        var request = OpenHop.Blank with { Network = new() { DohUrl = server.Url } };
        var trusting = new OpenHop(request with { Tls = new() { CaFile = TestCertificates.WriteTo(folder).Ca } });
        var insecure = new OpenHop(request with { Tls = new() { Insecure = true } });

        Assert.Equal("::1 127.0.0.9", await ResolveAsync(trusting, "known.test"));
        Assert.Equal(
            "::1 127.0.0.9", await ResolveAsync(OpenHop.With(request.Network with { DohInsecure = true }), "known.test"));
        Assert.Equal(ErrorCode.CouldNotResolveHost, (await OpenHop.FailureOf(() => ResolveAsync(trusting, "other.test"))).Code);
        Assert.Equal(ErrorCode.CouldNotResolveHost, (await OpenHop.FailureOf(() => ResolveAsync(insecure, "known.test"))).Code);
        Assert.Contains("SSL certificate problem", Assert.Single(insecure.Hop.Notes).Text);
    }

    [Fact]
    public void A_damaged_answer_is_read_or_refused_as_malformed() =>
        Assert.All(
            Mutations.Of(Answer(DnsMessage.Query("known.test", DnsClient.QueryType.A))).Cases(2000),
            damaged => Assert.True(Record.Exception(() => DnsMessage.Addresses(damaged)) is null or FormatException));

    private static async Task<string> ResolveAsync(OpenHop hop, string host) =>
        string.Join<IPAddress>(' ', await Resolver.ResolveAsync(hop.Context, host, 80));

    /// <summary>known.test has one address of each family, and no other name exists.</summary>
    private static byte[] Answer(byte[] query)
    {
        var question = query[12..(Array.IndexOf(query, (byte)0, 12) + 5)];
        if (!question.AsSpan(1).StartsWith("known"u8))
        {
            return [.. query[..2], 0x81, 0x83, 0, 1, 0, 0, 0, 0, 0, 0, .. question];
        }

        var address = IPAddress.Parse(question[^3] == 1 ? "127.0.0.9" : "::1").GetAddressBytes();
        byte[] record = [0xC0, 12, .. question[^4..], 0, 0, 0, 60, 0, (byte)address.Length, .. address];
        return [.. query[..2], 0x81, 0x80, 0, 1, 0, 1, 0, 0, 0, 0, .. question, .. record];
    }

    private sealed class Clock : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = DateTimeOffset.UnixEpoch;

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
