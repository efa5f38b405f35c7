using Workbench.Engine.Http.Cookies;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Http;

/// <summary>What a response's headers mean for the transfer, apart from the next hop.</summary>
internal static class ResponseRules
{
    /// <summary>Takes in what every response may teach: cookies, HSTS, alternatives, and where it points.</summary>
    public static void Learn(TransferContext context, ResponseHead response)
    {
        var (request, url, files) = (context.Request, context.Url, context.Session.Files);
        context.Status = response.Status;
        foreach (var head in context.Hop.Interim.Add(response).Span)
        {
            CookieHeader.Receive(context, head);
        }

        if (url.Scheme == "https" && files.HstsFor(request) is { } hsts
            && response.Header("Strict-Transport-Security") is { } policy)
        {
            hsts.Receive(url.Host, policy, context.Session.Time.GetUtcNow());
        }

        if (url.Scheme == "https" && files.AltSvcFor(request) is { } alternatives && response.Header("Alt-Svc") is not null)
        {
            var announced = string.Join(',', response.Headers.ValuesOf("Alt-Svc"));
            alternatives.Receive(url, response.Version == "HTTP/2" ? "h2" : "h1", announced, context.Session.Time.GetUtcNow());
        }

        if (RedirectPolicy.LocationOf(response) is { } location)
        {
            context.Hop.Location = Resolve(url, location, request.Http.PathAsIs);
        }
    }

    /// <summary>
    /// The error of -f and --fail-with-body. A resume from the end of the file is answered with 416, and is no failure.
    /// </summary>
    public static TransferException? Failure(Request request, ResponseHead response) =>
        request.Http.Fail != FailMode.Off && response.Status >= 400
            && !(response.Status == 416 && ResumeOffset(request, response) > 0)
            ? HttpError(response.Status)
            : null;

    public static TransferException HttpError(int status) =>
        new(ErrorCode.HttpError, $"The requested URL returned error: {status}");

    /// <summary>Whether the body of the last response is what was asked for, under -C and -z.</summary>
    public static bool WantsBody(TransferContext context, ResponseHead response, long? length)
    {
        var request = context.Request;
        if (response.Status == 416 && request is { Body.Kind: BodyKind.None, Content.ResumeFrom: > 0 })
        {
            // The error page must not be added to the file, which is most likely complete.
            return false;
        }

        var resume = ResumeOffset(request, response);
        if (resume > 0 && length != 0 && RangeStart(response) != resume)
        {
            return length == resume
                ? false
                : throw new TransferException(
                    ErrorCode.RangeNotSupported, "HTTP server doesn't seem to support byte ranges. Cannot resume.");
        }

        if (context.Options.WantsFileTime || request.Content.TimeCondition is not null)
        {
            context.FileTime = HttpDate.Parse(response.Header("Last-Modified"));
        }

        if (TimeCondition.Parse(request.Content.TimeCondition) is not { } condition)
        {
            return true;
        }

        var isIgnoredByServer = length != 0 && resume == 0 && request.Content.Range is null
            && !condition.IsMetBy(context.FileTime);
        context.ConditionUnmet = isIgnoredByServer || response.Status == 304;
        context.Status = isIgnoredByServer ? 304 : context.Status;
        return !isIgnoredByServer;
    }

    /// <summary>A Content-Range that names no start, as in <c>bytes */87</c>, ends the resume.</summary>
    private static long ResumeOffset(Request request, ResponseHead response) =>
        request.Body.Kind != BodyKind.None || (response.Header("Content-Range") is not null && RangeStart(response) is null)
            ? 0
            : request.Content.ResumeFrom ?? 0;

    private static long? RangeStart(ResponseHead response) =>
        HeaderTokens.LeadingNumber(string.Concat(
            response.Header("Content-Range")?.SkipWhile(next => next != '*' && !char.IsAsciiDigit(next)) ?? ""));

    private static string Resolve(Url url, string location, bool pathAsIs)
    {
        try
        {
            return UrlParser.Resolve(url, location, pathAsIs).ToString();
        }
        catch (TransferException)
        {
            return location;
        }
    }
}
