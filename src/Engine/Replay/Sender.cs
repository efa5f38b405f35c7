using System.Collections.Concurrent;
using Workbench.Engine.Http.Cookies;
using Workbench.Engine.Replay.OAuth;
using Workbench.Engine.Replay.Redacting;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay;

/// <summary>
/// Sends saved requests: inherit, fill in variables, sign in, transfer, capture, check. It remembers captured values and OAuth
/// tokens, so there is one for each environment in use. Sends may run at once.
/// </summary>
internal sealed class Sender(TransferSession session)
{
    private readonly ConcurrentDictionary<string, Variable> _captured = [];
    private readonly TokenSource _tokens = new(session);

    public VariableSet? Environment { get; set; }

    /// <summary>From --var and --env-file. They are plain text, and win over all but captured values.</summary>
    public ValueList<Variable> Overrides { get; init; }

    public ProcessVariables ProcessVariables { get; init; } = new(session.GetVariable, ".env");

    /// <summary>The environment's jar.</summary>
    public CookieJar? Cookies { get; set; }

    /// <summary>Tells the person where to approve an OAuth device code. The send waits until they have.</summary>
    public Action<DevicePrompt>? ShowDeviceCode { get; init; }

    /// <summary>Given a prompt, returns the password that a request leaves out, or null to give up.</summary>
    public Func<string, CancellationToken, Task<string?>>? AskPassword { get; init; }

    public TimeProvider Time => session.Time;
    public IEnumerable<Variable> Captured => _captured.Values.OrderBy(variable => variable.Name, StringComparer.Ordinal);

    /// <summary>Forgets the captured values and the tokens.</summary>
    public void Forget()
    {
        _captured.Clear();
        _tokens.Clear();
    }

    /// <summary>The variables that a request in those folders would see now.</summary>
    public Scope ScopeFor(ValueList<Folder> folders) => new(
    [
        .. folders.SelectMany((folder, depth) =>
            Scope.Define(folder.Variables, $"{(depth == 0 ? "collection" : "folder")} {folder.Name}")),
        .. Scope.Define(Environment?.Variables ?? [], $"environment {Environment?.Name}"),
        .. Scope.Define(Overrides, "command line", literal: true),
        .. Scope.Define([.. _captured.Select(pair => pair.Value)], "captured", literal: true),
    ])
    {
        GetProcessVariable = ProcessVariables.Get,
        EnvironmentName = Environment?.Name,
        Time = session.Time,
    };

    /// <summary>Every failure, an unset variable too, is a result and not an exception. Bodies are always kept.</summary>
    public async Task<SendResult> SendAsync(
        PlannedRequest planned, TransferOptions? options = null, CancellationToken token = default)
    {
        var scope = ScopeFor(planned.Folders);
        var expansion = new Expansion(scope);
        var request = expansion.Expand(Inheritance.Of(planned.Saved, planned.Folders).Request);
        var checks = planned.Saved.Checks.Where(check => !check.Disabled)
            .Select(check => check with { Argument = Argument(check.Argument), Expected = expansion.Expand(check.Expected) })
            .ToList();
        var captures = planned.Saved.Captures.Where(capture => !capture.Disabled)
            .Select(capture => capture with { Argument = Argument(capture.Argument) }).ToList();
        options = (options ?? TransferOptions.Default) with
        {
            Capture = true,
            Cookies = request.Cookies.NoSharedJar ? null : options?.Cookies ?? Cookies,
        };

        var secrets = new HashSet<string>(expansion.SecretValues.Concat(Expansion.AllSecrets(scope)));
        var (transfer, tokenHops) = expansion.Problem is { } problem
            ? (NotSent(request, options, new(ErrorCode.BadUsage, problem)), 0)
            : await TransferAsync(request, options, secrets, token);

        var response = transfer is { Error: null, Stopped: false } ? new ResponseValues(transfer, tokenHops) : null;
        ValueList<CaptureResult> captured = response is null
            ? []
            : [.. captures.Select(capture => Take(capture, response, secrets))];
        return new()
        {
            Path = planned.Path,
            Saved = planned.Saved,
            ItemId = planned.Id,
            Transfer = transfer,
            TokenHops = tokenHops,
            Unset = [.. expansion.Unset],
            Checks = response is null ? [] : [.. checks.Select(check => Checks.Evaluate(check, response))],
            Captures = captured,
            Ignored = [.. planned.Folders.SelectMany(folder => folder.Ignored), .. planned.Saved.Ignored],
            SecretValues = [.. secrets.Where(secret => secret != "")],
        };

        string? Argument(string? template) => template is null ? null : expansion.Expand(template);
    }

    private async Task<(TransferResult, int TokenHops)> TransferAsync(
        Request request, TransferOptions options, HashSet<string> secrets, CancellationToken token)
    {
        if (await WithPasswordsAsync(request, token) is not { } complete)
        {
            var problem = "A password is needed. Type it into the request, use {{env.NAME}} or netrc, or enter it when asked.";
            return (NotSent(request, options, new(ErrorCode.LoginDenied, problem)), 0);
        }

        secrets.UnionWith(Secrets.ValuesOf(complete));
        if (complete.Auth.OAuth.Grant == OAuthGrant.None)
        {
            return (await session.RunAsync(complete, options, token), 0);
        }

        var exchange = new TokenExchange(session, complete, options, secrets) { ShowDeviceCode = ShowDeviceCode };
        return await _tokens.SendAsync(complete, options, exchange, token);
    }

    /// <summary>Null when a password is missing and nobody gives it.</summary>
    private async Task<Request?> WithPasswordsAsync(Request request, CancellationToken token)
    {
        const AuthSchemes NeedNone = AuthSchemes.Negotiate | AuthSchemes.Bearer;
        if (request is { Auth: { User: [_, ..] user, Password: null, Token: null, Netrc: NetrcMode.Off } auth, Tls.Key: null }
            && (auth.Schemes == AuthSchemes.None || (auth.Schemes & ~NeedNone) != 0))
        {
            var prompt = $"Password for {user} at {UrlParser.TryParse(request.Url)?.Authority}";
            request = request with { Auth = auth with { Password = await AskAsync(prompt, token) } };
            if (request.Auth.Password is null)
            {
                return null;
            }
        }

        if (request.Proxy is { User: [_, ..] proxyUser, Password: null, Schemes: not AuthSchemes.Negotiate } proxy)
        {
            var password = await AskAsync($"Proxy password for {proxyUser}", token);
            return password is null ? null : request with { Proxy = proxy with { Password = password } };
        }

        return request;
    }

    private Task<string?> AskAsync(string prompt, CancellationToken token) =>
        AskPassword?.Invoke(prompt, token) ?? Task.FromResult<string?>(null);

    private TransferResult NotSent(Request request, TransferOptions options, TransferError error)
    {
        var hop = new Hop
        {
            Number = 1,
            Method = request.EffectiveMethod(),
            Url = Secrets.MaskUrl(request.Url),
            Error = error,
            Times = new() { End = TimeSpan.Zero },
        };
        options.Observer.OnHopStarted(hop);
        options.Observer.OnHopEnded(hop);
        return new() { Hops = [hop], Error = error, StartedAt = session.Time.GetUtcNow() };
    }

    private CaptureResult Take(Capture capture, ResponseValues response, HashSet<string> secrets)
    {
        try
        {
            if (response.Read(capture.Subject, capture.Argument) is { } value)
            {
                var secret = Redaction.IsSecret(capture);
                _captured[capture.Variable] = new(capture.Variable, value, secret);
                if (secret)
                {
                    secrets.Add(value);
                }

                return new(capture, value);
            }

            return Miss(null);
        }
        catch (FormatException error)
        {
            return Miss(error.Message);
        }

        // A value from an earlier response would let later requests pass for the wrong reason.
        CaptureResult Miss(string? problem)
        {
            _captured.TryRemove(capture.Variable, out _);
            return new(capture, Problem: problem);
        }
    }
}
