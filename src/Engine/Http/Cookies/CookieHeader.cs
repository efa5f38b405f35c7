using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http.Cookies;

/// <summary>Carries cookies between a hop and the jar, and records on the hop what happened to each.</summary>
internal static class CookieHeader
{
    /// <summary>Servers commonly refuse a longer request head.</summary>
    private const int MaxHead = 8190;

    private const int MostPerResponse = 50;

    public static bool Applies(TransferContext context) => JarOf(context) is not null || context.Request.Cookies.Values.Count > 0;

    /// <param name="headSoFar">The size of the request up to this header.</param>
    public static string? For(TransferContext context, int headSoFar)
    {
        var request = context.Request;
        var pairs = new List<string>();
        var events = new List<CookieEvent>();
        var size = headSoFar + "Cookie: ".Length;
        foreach (var cookie in JarOf(context)?.For(CookieScope.Of(context.Url, request), context.Session.Time.GetUtcNow()) ?? [])
        {
            var pair = $"{cookie.Name}={cookie.Value}";
            if (size + pair.Length >= MaxHead)
            {
                context.Info($"Restricted outgoing cookies due to header size, '{cookie.Name}' not sent");
                context.Note(NoteKind.Other, $"cookies from \"{cookie.Name}\" on were not sent: the header would be too long");
                break;
            }

            size += pair.Length + (pairs.Count > 0 ? 2 : 0);
            pairs.Add(pair);
            events.Add(cookie.ToEvent(CookieAction.Sent));
        }

        if (request.Headers.Find("Cookie") is null && request.Cookies.Values.Count > 0)
        {
            pairs.Add(string.Join(';', request.Cookies.Values));
            events.AddRange(pairs[^1].Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Select(pair => pair.Split('=', 2))
                .Select(pair => new CookieEvent(CookieAction.Sent, pair[0], pair.ElementAtOrDefault(1) ?? "")));
        }

        context.Hop.Cookies = [.. events];
        return pairs.Count == 0 ? null : string.Join("; ", pairs);
    }

    public static void Receive(TransferContext context, ResponseHead response)
    {
        if (JarOf(context) is not { } jar || response.Header("Set-Cookie") is null)
        {
            return;
        }

        var (scope, now) = (CookieScope.Of(context.Url, context.Request), context.Session.Time.GetUtcNow());
        var events = new List<CookieEvent>(context.Hop.Cookies);
        var accepted = 0;
        foreach (var header in response.Headers.ValuesOf("Set-Cookie"))
        {
            var outcome = accepted < MostPerResponse
                ? jar.Receive(header, scope, now)
                : new(CookieAction.Rejected, header.Split('=')[0], Reason: $"a response may set {MostPerResponse} cookies");
            accepted += outcome.Action == CookieAction.Rejected ? 0 : 1;
            events.Add(outcome);
            if (outcome.Reason is null)
            {
                context.Info($"Added cookie {outcome.Name}=\"{outcome.Value}\" for {outcome.Scope}");
            }
            else
            {
                context.Info($"cookie '{outcome.Name}' dropped: {outcome.Reason}");
            }
        }

        context.Hop.Cookies = [.. events];
    }

    /// <summary>Null while cookies are off.</summary>
    public static CookieJar? JarOf(TransferContext context)
    {
        var options = context.Request.Cookies;
        return (options.NoSharedJar ? null : context.Options.Cookies)
            ?? (options.Files.Count > 0 || options.JarFile is not null ? context.Session.Files.Cookies : null);
    }
}
