using System.Collections.Concurrent;
using System.Net;
using System.Runtime.CompilerServices;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Connections.Dns;

/// <summary>What a session knows of names: --resolve entries, and the answers of the last minute.</summary>
internal sealed class DnsCache(TimeProvider time)
{
    private const int MostAnswers = 1000;

    private static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(1);
    private static readonly ConditionalWeakTable<TransferSession, DnsCache> Caches = [];

    private readonly ConcurrentDictionary<string, Known> _entries = new(StringComparer.OrdinalIgnoreCase);
    private readonly ConcurrentDictionary<string, Known> _answers = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// A --resolve entry also holds for the session's later transfers, as it does on one curl command line. Saved requests must
    /// not depend on what was sent before them, so elsewhere an entry holds for its own request alone.
    /// </summary>
    public bool SharesEntries { get; set; }

    public static DnsCache Of(TransferSession session) => Caches.GetValue(session, static session => new(session.Time));

    /// <summary>Checks and takes in the --resolve entries of a transfer that is starting.</summary>
    public static void Load(TransferContext context)
    {
        if (context.Request.Network.Resolve is { Count: > 0 } entries)
        {
            var cache = Of(context.Session);
            (cache.SharesEntries ? cache : new(context.Session.Time)).Apply(entries, context.Info);
        }
    }

    public IPAddress[]? Find(NetworkOptions network, string host, int port)
    {
        var table = this;
        if (!SharesEntries && network.Resolve.Count > 0)
        {
            table = new(time);
            table.Apply(network.Resolve, _ => { });
        }

        // As in curl, a wildcard never reaches past the transfer that gave it.
        var hasWildcard = network.Resolve.Any(entry => entry.Contains('*'));
        return Fresh(table._entries, $"{host}:{port}")
            ?? (hasWildcard ? Fresh(table._entries, $"*:{port}") : null)
            ?? Fresh(_answers, AnswerKey(network, host));
    }

    public void Remember(NetworkOptions network, string host, IPAddress[] addresses)
    {
        if (_answers.Count >= MostAnswers)
        {
            _answers.Clear();
        }

        _answers[AnswerKey(network, host)] = new(addresses, time.GetUtcNow() + Lifetime);
    }

    /// <summary>An answer serves only requests that would have asked the same question of the same resolver.</summary>
    private static string AnswerKey(NetworkOptions network, string host) =>
        $"{host} {(int)network.IpVersion} {network.DnsServers} {network.DohUrl} {network.DohInsecure}";

    private IPAddress[]? Fresh(ConcurrentDictionary<string, Known> table, string key) =>
        table.TryGetValue(key, out var known) && time.GetUtcNow() < known.Until ? known.Addresses : null;

    private void Apply(ValueList<string> entries, Action<string> trace)
    {
        foreach (var text in entries)
        {
            if (ResolveEntry.Parse(text) is not { } entry)
            {
                trace($"Couldn't parse CURLOPT_RESOLVE removal entry '{text}'");
                continue;
            }

            var key = $"{entry.Host}:{entry.Port}";
            var replaces = _entries.ContainsKey(key);
            if (entry.Addresses.Length == 0)
            {
                _entries.TryRemove(key, out _);
                continue;
            }

            _entries[key] = new(entry.Addresses, entry.Expires ? time.GetUtcNow() + Lifetime : DateTimeOffset.MaxValue);
            if (replaces)
            {
                trace($"RESOLVE {key} is - old addresses discarded");
            }

            var addresses = string.Join<IPAddress>(',', entry.Addresses);
            trace($"Added {key}:{addresses} to DNS cache{(entry.Expires ? " (non-permanent)" : "")}");
            if (entry.Host == "*")
            {
                trace($"RESOLVE {key} is wildcard, enabling wildcard checks");
            }
        }
    }

    private sealed record Known(IPAddress[] Addresses, DateTimeOffset Until);
}
