using System.Collections.Concurrent;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay.OAuth;

/// <summary>Sends requests with an OAuth 2 token, and keeps each token, in memory alone, for as long as it is good.</summary>
internal sealed class TokenSource(TransferSession session)
{
    private readonly ConcurrentDictionary<OAuthOptions, Slot> _slots = [];

    public void Clear() => _slots.Clear();

    public async Task<(TransferResult, int TokenHops)> SendAsync(
        Request request, TransferOptions options, TokenExchange exchange, CancellationToken cancellation)
    {
        var slot = _slots.GetOrAdd(request.Auth.OAuth, _ => new());
        Token token;
        try
        {
            token = await GetAsync(slot, exchange, cancellation);
        }
        catch (TransferException failure)
        {
            return (exchange.Fail(failure.Error), exchange.Hops.Count - 1);
        }
        catch (OperationCanceledException)
        {
            var cancelled = new TransferError(ErrorCode.Cancelled, "Cancelled while waiting for an OAuth token");
            return (exchange.Fail(cancelled), exchange.Hops.Count - 1);
        }

        exchange.Remember(token);
        var signed = request with { Auth = new() { Enabled = true, Schemes = AuthSchemes.Bearer, Token = token.Access } };
        var result = await session.RunAsync(signed, options with { EarlierHops = exchange.Hops }, cancellation);
        if (result.Status == 401)
        {
            // The server may have revoked it. The request is not repeated, since a 401 can be the very thing under test.
            Interlocked.CompareExchange(ref slot.Token, token with { Expires = DateTimeOffset.MinValue }, token);
        }

        return (result, exchange.Hops.Count);
    }

    /// <summary>Requests that run at once wait for one exchange, so a person is asked for one device code.</summary>
    private async Task<Token> GetAsync(Slot slot, TokenExchange exchange, CancellationToken cancellation)
    {
        await slot.Turn.WaitAsync(cancellation);
        try
        {
            return slot.Token is { } kept && !(kept.Expires <= session.Time.GetUtcNow())
                ? kept
                : slot.Token = await exchange.RunAsync(slot.Token?.Refresh, cancellation);
        }
        finally
        {
            slot.Turn.Release();
        }
    }

    private sealed class Slot
    {
        public Token? Token;

        public SemaphoreSlim Turn { get; } = new(1);
    }
}
