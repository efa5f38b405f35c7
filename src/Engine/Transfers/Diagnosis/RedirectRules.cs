using Workbench.Engine.Requests;
using Workbench.Engine.Text;

namespace Workbench.Engine.Transfers.Diagnosis;

/// <summary>What redirects did to a request: loops, lost credentials, a changed method and lost encryption.</summary>
internal static class RedirectRules
{
    public static IEnumerable<Finding> Apply(Evidence evidence) =>
        new[] { Loop(evidence), CredentialsDropped(evidence), PostBecameGet(evidence), Downgrade(evidence) }.OfType<Finding>();

    /// <summary>The hop at which credentials were left behind, if no later hop made up for them.</summary>
    public static Hop? LostCredentials(Evidence evidence) =>
        evidence.Answer?.Sent?.Header("Authorization") is not null
            ? null
            : evidence.Attempt.LastOrDefault(hop =>
                evidence.Changed(hop, ChangeKind.CredentialsDropped) || evidence.Changed(hop, ChangeKind.CookiesDropped));

    /// <summary>Coming back to a URL is how logins work, so it is a loop only when the redirects ran out.</summary>
    private static Finding? Loop(Evidence evidence)
    {
        if (evidence.Error?.Code != ErrorCode.TooManyRedirects)
        {
            return null;
        }

        var redirects = evidence.Attempt.Where(hop => hop.Location is not null).ToList();
        var urls = redirects.DistinctBy(hop => hop.Url).Count();
        var seen = new Dictionary<string, Hop>();
        foreach (var hop in redirects)
        {
            seen.TryAdd(hop.Url, hop);
            if (seen.Count == urls && seen.TryGetValue(hop.Location!.Split('#')[0], out var start))
            {
                return LoopFinding(evidence, start, hop);
            }
        }

        var limit = evidence.Request.Redirects.Max ?? RedirectOptions.DefaultMax;
        var more = Math.Max(RedirectOptions.DefaultMax, limit * 2);
        return new(FindingKind.RedirectLimit, Severity.Error, evidence.Last.Number,
            $"Stopped at the limit of {Units.Count(limit, "redirect")}. The chain does not loop so far.",
            new(FixKind.Limit, $"Allow {more}", $"--max-redirs {more}",
                request => request with { Redirects = request.Redirects with { Max = more } }));
    }

    private static Finding LoopFinding(Evidence evidence, Hop start, Hop end)
    {
        var back = start == end ? "itself" : $"hop {start.Number}";
        var text = $"Redirect loop: hop {end.Number} leads back to {back}, {Secrets.MaskUrl(start.Url)}.";
        var wantsCookie = evidence.Attempt.Any(hop => hop.Response?.Header("Set-Cookie") is not null)
            && evidence.Attempt.All(hop => hop.Sent?.Header("Cookie") is null);
        if (!wantsCookie)
        {
            return new(FindingKind.Loop, Severity.Error, end.Number, text);
        }

        var cookies = evidence.Attempt.SelectMany(hop => hop.Cookies).ToList();
        var rejected = cookies.Find(cookie => cookie.Action == CookieAction.Rejected);
        text += rejected is null
            ? " The server sets a cookie that is never sent back."
            : $" Cookie \"{rejected.Name}\" was rejected: {rejected.Reason}.";
        Fix keep = new(FixKind.Cookies, "Turn cookies on", "--cookie ''", request =>
            request with { Cookies = request.Cookies with { NoSharedJar = false, Files = request.Cookies.Files.Add("") } });
        return new(FindingKind.Loop, Severity.Error, end.Number, text, cookies.Count == 0 ? keep : null);
    }

    /// <summary>Dropping them is right and usually harmless, so it matters only when the new host then says no.</summary>
    private static Finding? CredentialsDropped(Evidence evidence)
    {
        if (!evidence.WasDenied || LostCredentials(evidence) is not { } hop)
        {
            return null;
        }

        var what = evidence.Changed(hop, ChangeKind.CredentialsDropped) ? "Credentials" : "Cookies";
        var text = $"{what} were not sent to {Evidence.HostOf(evidence.Last)}.";
        if (evidence.Attempt.Any(each => evidence.Changed(each, ChangeKind.Downgrade)))
        {
            return new(FindingKind.CredentialsDropped, Severity.Warning, hop.Number, $"{text} They would have gone unencrypted.");
        }

        return new(FindingKind.CredentialsDropped, Severity.Warning, hop.Number, text,
            new(FixKind.TrustRedirects, "Trust redirects", "--location-trusted",
                request => request with { Redirects = request.Redirects with { Trusted = true } }));
    }

    private static Finding? PostBecameGet(Evidence evidence)
    {
        var (post, next) = evidence.Attempt.Zip(evidence.Attempt.Skip(1))
            .FirstOrDefault(pair => pair.First is { Method: "POST", Status: 301 or 302 or 303 }
                && evidence.Changed(pair.Second, ChangeKind.Method));
        if (post is null)
        {
            return null;
        }

        // A 303, or a 302 that sets a cookie, is a server that took the POST and points to the result.
        var wasTaken = post.Status == 303 || (post.Status == 302 && post.Response!.Header("Set-Cookie") is not null);
        var wasRefused = next.Status is 400 or 404 or 405 or 411 or 415 or 422;
        if (wasTaken && next.Status != 405)
        {
            return null;
        }

        var effect = next.Method == "GET" ? "turned the POST into a GET and dropped its body" : "dropped the body of the POST";
        return new(FindingKind.PostBecameGet, wasRefused || post.Status == 301 ? Severity.Warning : Severity.Note, next.Number,
            $"The {post.Status} of hop {post.Number} {effect}.",
            new(FixKind.KeepPost, "Keep POST", $"--post{post.Status}", request => request with
            {
                Redirects = post.Status switch
                {
                    301 => request.Redirects with { KeepPostOn301 = true },
                    302 => request.Redirects with { KeepPostOn302 = true },
                    _ => request.Redirects with { KeepPostOn303 = true },
                },
            }));
    }

    private static Finding? Downgrade(Evidence evidence) =>
        evidence.Hops.LastOrDefault(hop => evidence.Changed(hop, ChangeKind.Downgrade)) is { } hop
            ? new(FindingKind.Downgrade, Severity.Warning, hop.Number,
                $"A redirect went from https to http, so hop {hop.Number} was not encrypted.",
                new(FixKind.Tls, "Follow only to https", "--proto-redir =https",
                    request => request with { Redirects = request.Redirects with { Protocols = "=https" } }))
            : null;
}
