using Workbench.Engine.Auth;
using Workbench.Engine.Http.Bodies;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Transfers;

/// <summary>
/// Where a transfer stands in its chain of requests. Every follow-up passes the gate here before it takes effect.
/// </summary>
internal sealed class Chain(TransferContext context, CancellationToken cancellation)
{
    private static readonly HopChange Edited = new(ChangeKind.Edited, "edited by you");

    private Request _original = context.Request;
    private PreparedRequest? _start;
    private PreparedRequest _current = null!;
    private Url _first = null!;

    public RequestBody? Body => _current.Body;
    public int Redirects { get; private set; }
    public bool Stopped { get; private set; }

    /// <summary>Whether the current URL may be given the request's own credentials.</summary>
    public bool IsTrusted => RedirectPolicy.IsTrusted(_current.Request, _current.Url, _first);

    public AuthNegotiation OriginAuth { get; } = new(context, isProxy: false);
    public AuthNegotiation ProxyAuth { get; } = new(context, isProxy: true);

    /// <summary>Goes back to the first request, as each attempt does.</summary>
    public void Restart()
    {
        (Redirects, context.Request) = (0, _original);
        _start ??= PreparedRequest.From(_original, context.Options.StandardInput);
        context.Session.Files.Load(context);
        MoveTo(_start, isNewStart: true);
    }

    public Redirect PlanRedirect() => RedirectPolicy.Decide(context.Hop, _current.Request, _current.Url, _first, Redirects);

    /// <summary>False when the gate stops the transfer.</summary>
    public async ValueTask<bool> FollowAsync(Redirect redirect)
    {
        context.Info($"Issue another request to this URL: '{redirect.Url}'");
        if (Body is not null && redirect.Request.Body.Kind == BodyKind.None)
        {
            context.Info($"Switch from {context.Hop.Method} to {redirect.Request.EffectiveMethod()}");
        }

        var next = new PreparedRequest(redirect.Request, redirect.Url, redirect.Request.Body.Kind == BodyKind.None ? null : Body);
        var step = redirect.AsStep(_first);
        if (await AskAsync(step) is not { } answer)
        {
            return false;
        }

        Redirects++;
        var isEdited = answer != step.Request;
        context.Announce(HopCause.Redirect, redirect.Reason, isEdited ? redirect.Changes.Add(Edited) : redirect.Changes);
        MoveTo(isEdited ? PreparedRequest.From(answer, context.Options.StandardInput, next) : next, isEdited);
        return true;
    }

    /// <summary>
    /// Sends the current request again, as the next leg of a handshake. False when the gate stops the transfer.
    /// </summary>
    public async ValueTask<bool> RepeatAsync(HopCause cause, string reason, bool allowsEdit = true)
    {
        if (await AskAsync(new(cause, reason, [], context.Request)) is not { } answer)
        {
            return false;
        }

        var isEdited = allowsEdit && answer != context.Request;
        context.Announce(cause, reason, isEdited ? [Edited] : []);
        if (isEdited)
        {
            MoveTo(PreparedRequest.From(answer, context.Options.StandardInput, _current), isNewStart: true);
        }

        return true;
    }

    /// <summary>
    /// Asks before a retry, and returns what the answer changed. <see cref="Stopped"/> says when there is to be none.
    /// </summary>
    public async ValueTask<ValueList<HopChange>> ConfirmRetryAsync(string reason)
    {
        if (await AskAsync(new(HopCause.Retry, reason, [], _original)) is not { } answer || answer == _original)
        {
            return [];
        }

        (_original, _start) = (answer, null);
        return [Edited];
    }

    private async ValueTask<Request?> AskAsync(PendingStep step)
    {
        if (context.Options.Gate is not { } gate)
        {
            return step.Request;
        }

        context.EndHop();
        var pausedAt = context.Elapsed;
        context.Deadlines.Pause();
        var answer = await gate(step, cancellation);
        context.Rewind(pausedAt);
        context.Deadlines.Resume();
        Stopped = answer is null;
        return answer;
    }

    /// <param name="isNewStart">A person gave this URL, so the request's credentials are meant for it.</param>
    private void MoveTo(PreparedRequest next, bool isNewStart)
    {
        var url = next.Url;
        var hsts = url.Scheme == "http" ? context.Session.Files.HstsFor(next.Request) : null;
        if (hsts?.Covers(url.Host, context.Session.Time.GetUtcNow()) == true)
        {
            url = url with { Scheme = "https", ExplicitPort = url.ExplicitPort == 80 ? 443 : url.ExplicitPort };
            next = next with { Url = url, Request = next.Request with { Url = url.ToString() } };
            context.Info($"Switched from HTTP to HTTPS due to HSTS => {url}");
            context.Note(NoteKind.Other, "switched to https because of HSTS");
        }

        OriginAuth.Moved();
        ProxyAuth.Moved();
        (_current, _first) = (next, isNewStart ? url : _first);
        (context.Url, context.Request) = (url, RedirectPolicy.AsSentTo(next.Request, url, _first));
        if (!Schemes.IsAllowed(url.Scheme, next.Request.Limits.Protocols, byDefault: true))
        {
            throw Schemes.Unsupported(url.Scheme);
        }

        if (url.User is not null && next.Request.Limits.DisallowUserInUrl)
        {
            throw new TransferException(ErrorCode.LoginDenied, "URL rejected: Credentials was passed in the URL when prohibited");
        }

        context.Credentials = CredentialSources.Find(context, url.User is null && IsTrusted ? _first : url);
    }
}
