using System.Net.Sockets;
using Renci.SshNet;
using Renci.SshNet.Common;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Ssh;

/// <summary>What SFTP and SCP share: connect, check the host's key, sign in, and give them a channel.</summary>
internal static class SshTransport
{
    /// <summary>The transfer's own limits are the ones that count.</summary>
    private static readonly TimeSpan NoLimit = TimeSpan.FromDays(20);

    public static async Task RunAsync(StepLog log, Func<SshChannel, Task> work)
    {
        using var connecting = log.LimitConnecting();
        using var connection = await StepConnection.OpenAsync(log);
        connection.AllowDuplex();
        log.Begin("HANDSHAKE");
        var (check, login) = (new HostKeyCheck(log), new SshLogin(log));
        using var relay = new SshRelay(connection.Connection.Stream, log.Token);
        var client = new SshClient(Settings(log, relay, check, login));
        try
        {
            await ConnectAsync(client, log, check, login);
            connecting.Dispose();
            var channel = new SshChannel(client, log.Token);
            await using var input = channel.Input;
            await work(channel);
        }
        catch (Exception error) when (error is SshException or SocketException or InvalidOperationException)
        {
            log.Token.ThrowIfCancellationRequested();
            throw new TransferException(ErrorCode.Ssh, $"Error in the SSH layer: {error.Message}");
        }
        finally
        {
            // Disposing waits for the server to take our goodbye, and a stalled server must not hold the result up.
            await Task.WhenAny(Task.Run(client.Dispose), Task.Delay(TimeSpan.FromSeconds(1), log.Token));
        }
    }

    private static ConnectionInfo Settings(StepLog log, SshRelay relay, HostKeyCheck check, SshLogin login)
    {
        var settings = new ConnectionInfo(
            "server", 22, login.User, ProxyTypes.Http, "127.0.0.1", relay.Port, SshRelay.User, relay.Password, login.Methods())
        {
            Timeout = NoLimit,
        };

        // Host certificates are left out: known_hosts is searched for plain keys alone.
        var plain = settings.HostKeyAlgorithms.Where(entry => !entry.Key.Contains("-cert-"));
        Replace(settings.HostKeyAlgorithms, [.. plain.OrderBy(entry => check.Rank(entry.Key))]);
        if (log.Options.CompressedSsh)
        {
            Replace(settings.CompressionAlgorithms, [.. settings.CompressionAlgorithms.OrderBy(entry => entry.Key == "none")]);
        }

        return settings;
    }

    private static void Replace<T>(IDictionary<string, T> algorithms, KeyValuePair<string, T>[] preferred)
    {
        algorithms.Clear();
        Array.ForEach(preferred, algorithms.Add);
    }

    private static async Task ConnectAsync(SshClient client, StepLog log, HostKeyCheck check, SshLogin login)
    {
        (byte[] Key, string? Objection)? verdict = null;
        client.ServerIdentificationReceived += (_, received) => log.Received(received.SshIdentification.ToString());
        client.HostKeyReceived += (_, offer) =>
        {
            // Keys are exchanged again during a long transfer.
            verdict ??= (offer.HostKey, check.Objection(offer.HostKey, offer.HostKeyName));
            offer.CanTrust = verdict.Value.Objection is null && offer.HostKey.AsSpan().SequenceEqual(verdict.Value.Key);
        };
        try
        {
            await Task.Run(() => client.ConnectAsync(log.Token));
            login.Begin();
            log.Context.Info("Authentication complete");
        }
        catch (Exception error) when (error is not (OperationCanceledException or TransferException))
        {
            // A malformed packet surfaces as whatever SSH.NET's parser happens to throw.
            log.Token.ThrowIfCancellationRequested();
            if (error is SshAuthenticationException)
            {
                login.Begin();
                throw login.Denied();
            }

            var cause = error.Message.Split('\n')[0].Trim();
            throw verdict?.Objection is { } objection
                ? new TransferException(ErrorCode.PeerNotVerified, objection)
                : new TransferException(ErrorCode.BadUsage, $"Failure establishing ssh session: {cause}");
        }
    }
}
