using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Workbench.Engine.Connections;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Ftp;

/// <summary>The second connection, which carries one file or listing. We dial it (passive) or the server does (active).</summary>
internal sealed partial class FtpDataChannel(FtpControl control, bool usesTls) : IDisposable
{
    private readonly StepLog _log = control.Log;
    private Connection? _connection;
    private FtpListener? _listener;
    private string _step = "";

    /// <summary>Agrees on the connection in a step of its own, and begins the step of the command that will use it.</summary>
    public async Task PrepareAsync(string command)
    {
        _step = CommandText.Verb(command);
        if (_log.Options.FtpPort is { } address)
        {
            _log.Begin("PORT");
            _listener = await FtpListener.StartAsync(control, address);
            await _listener.AnnounceAsync();
            _log.Begin(_step);
            return;
        }

        _log.Begin("PASSIVE");
        if (_log.Options.FtpPret && await control.AskAsync($"PRET {command}") is { Code: not 200 } refusal)
        {
            throw new TransferException(ErrorCode.FtpPretFailed, $"PRET command not accepted: {refusal.Code}");
        }

        // PASV cannot name an IPv6 address.
        var isV6 = control.Connection.Connection.Info is { Proxy: null, RemoteAddress: { } peer } && peer.Contains(':');
        if (isV6 || !_log.Options.DisableEpsv)
        {
            _connection = await TryExtendedPassiveAsync(isLastResort: isV6);
        }

        _connection ??= await PassiveAsync();
    }

    /// <summary>The connection, once the server has accepted the command. Servers start TLS on it only then.</summary>
    public async Task<StepConnection> OpenAsync()
    {
        _connection ??= await _listener!.AcceptAsync();
        var data = new StepConnection(_log, _connection);
        if (usesTls)
        {
            await data.SecureAsync();
        }

        return data;
    }

    public void Dispose()
    {
        _connection?.Dispose();
        _listener?.Dispose();
    }

    [GeneratedRegex(@"\((.)\1\1([0-9]{1,5})\1\)")]
    private static partial Regex ExtendedPort();

    [GeneratedRegex("[0-9]{1,3}(,[0-9]{1,3}){5}")]
    private static partial Regex AddressAndPort();

    private static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    private async Task<Connection?> TryExtendedPassiveAsync(bool isLastResort)
    {
        var reply = await control.AskAsync("EPSV");
        if (reply.Code != 229)
        {
            return isLastResort ? throw new TransferException(ErrorCode.WeirdServerReply, "Failed EPSV attempt, exiting") : null;
        }

        if (ExtendedPort().Match(reply.Text) is not { Success: true } match
            || Number(match.Groups[2].Value) is not (> 0 and <= IPEndPoint.MaxPort and var port))
        {
            throw new TransferException(ErrorCode.FtpWeirdPasvReply, "Weirdly formatted EPSV reply");
        }

        try
        {
            return await DialAsync(null, port);
        }
        catch (TransferException error) when (error.Error.Code == ErrorCode.CouldNotConnect && !isLastResort)
        {
            _log.Context.Hop.Error = error.Error;
            _log.Begin("PASSIVE");
            _log.Note("Failed EPSV attempt. Disabling EPSV");
            return null;
        }
    }

    private async Task<Connection> PassiveAsync()
    {
        var reply = await control.AskAsync("PASV");
        if (reply.Code != 227)
        {
            throw new TransferException(ErrorCode.FtpWeirdPasvReply, $"Bad PASV/EPSV response: {reply.Code}");
        }

        var match = AddressAndPort().Match(reply.Text);
        int[] numbers = match.Success ? [.. match.Value.Split(',').Select(Number)] : [];
        if (numbers.Length == 0 || numbers.Max() > byte.MaxValue)
        {
            throw new TransferException(ErrorCode.FtpWeird227Format, "Couldn't interpret the 227-response");
        }

        // The address in the reply is ignored unless asked for: it would let a server point us at any host.
        return await DialAsync(_log.Options.FtpUsePasvIp ? string.Join('.', numbers[..4]) : null, numbers[4] * 256 + numbers[5]);
    }

    /// <summary>Goes to the very address of the control connection, since a name may stand for several servers.</summary>
    private async Task<Connection> DialAsync(string? host, int port)
    {
        var (context, info) = (_log.Context, control.Connection.Connection.Info);
        host ??= info is { Proxy: null, RemoteAddress: { } peer } ? peer : _log.Url.Host;
        _log.Note($"Connecting to {host} port {port} for the data");
        _log.Begin(_step);
        context.Hop.ReusedConnection = false;
        return await Route.OpenAsync(context, host, port);
    }
}
