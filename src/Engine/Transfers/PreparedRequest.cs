using System.Text;
using Workbench.Engine.Http.Bodies;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;

namespace Workbench.Engine.Transfers;

/// <summary>A request with its URL parsed and completed, and its body opened.</summary>
internal sealed record PreparedRequest(Request Request, Url Url, RequestBody? Body)
{
    /// <param name="earlier">
    /// What this request was edited from. Its body is kept when it is the same, as a pipe reads only once.
    /// </param>
    public static PreparedRequest From(Request request, Func<Stream>? standardInput, PreparedRequest? earlier = null)
    {
        var url = UrlParser.Parse(request.Url, request.Network.DefaultScheme, request.Http.PathAsIs);
        var isMail = request.Body.Kind == BodyKind.Multipart && url.Scheme.TrimEnd('s') is "smtp" or "imap";
        var body = earlier is not null && earlier.Request.Body == request.Body ? earlier.Body
            : isMail ? RequestBody.OpenMail(request, standardInput)
            : RequestBody.Open(request, standardInput);
        var written = url;
        if (request.Http.DataInQuery && body is not null && request.Body.Kind is not (BodyKind.Multipart or BodyKind.Upload))
        {
            url = WithQuery(url, RawText.Decode(body.ReadAll()));
            (request, body) = (WithoutBody(request), null);
        }

        foreach (var argument in request.UrlQuery.Span)
        {
            url = WithQuery(url, argument is ['+', .. var literal] ? literal : FormData.UrlEncode(argument, new(standardInput)));
        }

        if (request.Body is { Kind: BodyKind.Upload, Path: not ("-" or null) and var path } && url.Path.EndsWith('/'))
        {
            url = url with { Path = url.Path + LowerEscapes(Percent.Encode(path[(path.LastIndexOfAny(['/', '\\']) + 1)..])) };
        }

        return ReferenceEquals(url, written)
            ? new(request, url, body)
            : new(request with { Url = url.ToString(), UrlQuery = [] }, url, body);
    }

    /// <summary>To curl the headers of --json are the user's own, and outlive the body.</summary>
    public static Request WithoutBody(Request request)
    {
        string[] implied = request.Body.IsJson() ? ["Content-Type", "Accept"] : [];
        var kept = implied
            .Where(name => request.Headers.Find(name) is null)
            .Select(name => new Header(name, RequestBody.JsonType));
        return request with { Body = default, Headers = [.. request.Headers, .. kept] };
    }

    private static Url WithQuery(Url url, string addition)
    {
        if (addition.AsSpan().ContainsAnyInRange('\0', ' '))
        {
            throw UrlParser.Rejected("the query holds a space or a control character; use --data-urlencode");
        }

        // What follows a # would be the fragment, which is never sent.
        addition = addition.Split('#')[0];
        var joint = url.Query is null or "" or [.., '&'] ? "" : "&";
        return addition == "" ? url : url with { Query = url.Query + joint + LowerEscapes(addition) };
    }

    /// <summary>curl writes the escapes that it adds to a URL in lower case.</summary>
    private static string LowerEscapes(string text)
    {
        var lowered = new StringBuilder(text);
        for (var at = text.IndexOf('%'); at >= 0 && at + 2 < text.Length; at = text.IndexOf('%', at + 1))
        {
            if (char.IsAsciiHexDigit(text[at + 1]) && char.IsAsciiHexDigit(text[at + 2]))
            {
                (lowered[at + 1], lowered[at + 2]) = (char.ToLowerInvariant(text[at + 1]), char.ToLowerInvariant(text[at + 2]));
            }
        }

        return lowered.ToString();
    }
}
