using Workbench.Engine.Requests;

namespace Workbench.Engine.Transfers;

/// <param name="Request">Still holds the credentials, for a later hop that returns to the first origin.</param>
internal sealed record Redirect(Request Request, Url Url, string Reason, ValueList<HopChange> Changes)
{
    public PendingStep AsStep(Url first) => new(HopCause.Redirect, Reason, Changes, RedirectPolicy.AsSentTo(Request, Url, first));
}

/// <summary>Where a redirect leads, and what the request loses on the way.</summary>
internal static class RedirectPolicy
{
    /// <param name="first">The URL that the credentials were given for.</param>
    /// <exception cref="TransferException">The redirect may not be followed.</exception>
    public static Redirect Decide(Hop hop, Request request, Url current, Url first, int followed)
    {
        var options = request.Redirects;
        if ((options.Max ?? RedirectOptions.DefaultMax) is >= 0 and var most && followed >= most)
        {
            throw new TransferException(ErrorCode.TooManyRedirects, $"Maximum ({most}) redirects followed");
        }

        var target = UrlParser.Resolve(current, LocationOf(hop.Response!)!, request.Http.PathAsIs);
        var isUsual = target.Scheme is "http" or "https" or "ftp" or "ftps";
        if (target.Scheme == "file" || !Schemes.IsAllowed(target.Scheme, options.Protocols, byDefault: isUsual))
        {
            throw Schemes.Unsupported(target.Scheme);
        }

        var next = request with { Url = target.ToString() };
        if (request.Http.AutoReferer)
        {
            next = next with { Http = next.Http with { Referer = current.Public } };
        }

        if (BecomesGet(hop.Status, request))
        {
            next = PreparedRequest.WithoutBody(next) with { Method = options.ResetsMethod ? null : request.Method };
        }

        return new(next, target, Reason(current, target), [.. Changes(hop, request, next, current, target, first)]);
    }

    /// <summary>The step that following a finished hop's Location by hand would take.</summary>
    /// <exception cref="TransferException">The redirect may not be followed.</exception>
    public static PendingStep? Follow(Hop hop)
    {
        if (hop is not { Location: not null, Request: { } request })
        {
            return null;
        }

        var url = UrlParser.Parse(request.Url, request.Network.DefaultScheme, request.Http.PathAsIs);
        return Decide(hop, request, url, url, followed: -1).AsStep(url);
    }

    /// <summary>The first Location of a 3xx response that is not blank.</summary>
    public static string? LocationOf(ResponseHead response) =>
        response.Status is >= 300 and < 400 ? response.Headers.ValuesOf("Location").FirstOrDefault(value => value != "") : null;

    public static bool IsTrusted(Request request, Url url, Url first) => request.Redirects.Trusted || url.HasSameOrigin(first);

    /// <summary>The request as it may go to that URL. netrc stays on, since it is looked up afresh for each host.</summary>
    public static Request AsSentTo(Request request, Url url, Url first)
    {
        if (request.Headers.Find("Host") is not null && !url.Host.Equals(first.Host, StringComparison.OrdinalIgnoreCase))
        {
            request = request with { Headers = [.. request.Headers.Where(header => !header.Is("Host"))] };
        }

        return IsTrusted(request, url, first) ? request : request with
        {
            Headers = [.. request.Headers.Where(header => !header.Is("Authorization") && !header.Is("Cookie"))],
            Cookies = request.Cookies with { Values = [] },
            Auth = request.Auth.Netrc == NetrcMode.Off
                ? default
                : request.Auth with { User = null, Password = null, Token = null, OAuth = default },
        };
    }

    /// <summary>
    /// 301 and 302 turn a POST into a GET, and 303 anything but a HEAD, unless the user keeps POST (RFC 9110, 15.4).
    /// </summary>
    private static bool BecomesGet(int status, Request request)
    {
        var options = request.Redirects;
        var isPost = request.Body.Kind is not (BodyKind.None or BodyKind.Upload)
            || (options.ResetsMethod && request.Method == "POST");
        return status switch
        {
            301 => isPost && !options.KeepPostOn301,
            302 => isPost && !options.KeepPostOn302,
            303 => !isPost || !options.KeepPostOn303,
            _ => false,
        };
    }

    private static string Reason(Url current, Url target) => target switch
    {
        _ when !target.Host.Equals(current.Host, StringComparison.OrdinalIgnoreCase) => "redirect to another host",
        _ when target.Scheme != current.Scheme => $"redirect to {target.Scheme}",
        _ when target.Port != current.Port => "redirect to another port",
        _ => "redirect",
    };

    private static IEnumerable<HopChange> Changes(Hop hop, Request request, Request next, Url current, Url target, Url first)
    {
        var (before, after) = (request.EffectiveMethod(), next.EffectiveMethod());
        var dropsBody = request.Body.Kind is not (BodyKind.None or BodyKind.Empty) && next.Body.Kind == BodyKind.None;
        if (before != after || dropsBody)
        {
            var method = before == after ? $"{before} kept because it was set by hand" : $"{before} became {after}";
            yield return new(ChangeKind.Method, dropsBody ? $"{method}, body dropped" : method);
        }

        if (Schemes.UsesTls(current.Scheme) && !Schemes.UsesTls(target.Scheme))
        {
            yield return new(ChangeKind.Downgrade, "no longer encrypted");
        }

        var (wasTrusted, isTrusted) = (IsTrusted(request, current, first), IsTrusted(request, target, first));
        var hasCredentials = first.User is not null || request.Headers.Find("Authorization")?.Value is not null
            || (request.Auth.Enabled && (request.Auth.User ?? request.Auth.Token) is not null);
        if (hasCredentials && wasTrusted != isTrusted)
        {
            yield return isTrusted
                ? new(ChangeKind.CredentialsAdded, "back at the first origin, so credentials apply again")
                : new(ChangeKind.CredentialsDropped, "Authorization dropped");
        }

        if (wasTrusted && !isTrusted && (request.Cookies.Values.Count > 0 || request.Headers.Find("Cookie")?.Value is not null))
        {
            yield return new(ChangeKind.CookiesDropped, "Cookie dropped");
        }

        foreach (var cookie in hop.Cookies.Where(cookie => cookie.Action == CookieAction.Set))
        {
            yield return new(ChangeKind.CookieSet, $"cookie \"{cookie.Name}\" set");
        }
    }
}
