using Workbench.Engine.Requests;
using Workbench.Engine.Text;

namespace Workbench.Engine.Replay;

/// <summary>
/// Fills in a request's templates, in such a way that a value stays a value and cannot change the request's shape.
/// </summary>
internal static class RequestExpansion
{
    /// <summary>The request as it would be sent. <see cref="Expansion.Problem"/> then says whether it may be.</summary>
    public static Request Expand(this Expansion expansion, Request template)
    {
        var filled = RequestJson.MapText(UsedLines(template), expansion.Setting);
        return template is { Body.Kind: BodyKind.None, UrlQuery.Count: 0 } ? filled : filled with
        {
            UrlQuery = [.. template.UrlQuery.Select(expansion.UrlEncodeArgument)],
            Body = expansion.Body(template.Body),
        };
    }

    /// <summary>
    /// Encodes what browsers do in a query, and strict servers insist on. What is encoded already, and <c>&amp;</c>, stay.
    /// </summary>
    public static string ForQuery(string text) => string.Concat(text.EnumerateRunes().Select(
        rune => rune.Value is <= ' ' or '"' or '<' or '>' or > '~' ? Percent.Encode(rune.ToString()) : rune.ToString()));

    /// <summary>All but the data, and without what is switched off, which may name variables that are not set.</summary>
    private static Request UsedLines(Request request) => request with
    {
        UrlQuery = default,
        Body = default,
        DisabledParams = default,
        CommandOptions = default,
        Headers = [.. request.Headers.Where(IsUsed)],
        Proxy = request.Proxy with { Headers = [.. request.Proxy.Headers.Where(IsUsed)] },
        Auth = request.Auth switch
        {
            { Enabled: false } => default,
            { OAuth.Grant: not OAuthGrant.None } auth => new() { Enabled = true, OAuth = auth.OAuth },
            { Schemes: AuthSchemes.Bearer } auth when IsWeb(request) =>
                auth with { OAuth = default, User = null, Password = null },
            { Schemes: not AuthSchemes.None } auth when !auth.Schemes.HasFlag(AuthSchemes.Bearer) && IsWeb(request) =>
                auth with { OAuth = default, Token = null },
            var auth => auth with { OAuth = default },
        },
    };

    /// <summary>The editor can hold a row that has no name yet.</summary>
    private static bool IsUsed(Header header) => header is { Disabled: false, Name: not "" };

    private static bool IsUsed(FormPart part) => part is { Disabled: false } and not { Name: "", Value: "", Parts.Count: 0 };

    /// <summary>Mail protocols use a user name and a token together.</summary>
    private static bool IsWeb(Request request) => request.Url.Split("://", 2) is not [var scheme, _]
        || scheme.ToLowerInvariant() is "http" or "https" or "ws" or "wss";

    private static string Setting(this Expansion expansion, string path, string template) => path switch
    {
        _ when !template.Contains("{{", StringComparison.Ordinal) => template,
        "url" => expansion.Url(template),
        "headers.name" or "headers.value" => expansion.Line(template, "a header"),
        _ => expansion.Line(template, $"the setting {path}"),
    };

    private static string Url(this Expansion expansion, string template)
    {
        var query = template.IndexOf('?') is >= 0 and var start ? start : template.Length;
        return expansion.Expand(template[..query], (name, value) => expansion.OneLine(name, value, "the URL").Replace(" ", "%20"))
            + expansion.Expand(template[query..], (name, value) => ForQuery(expansion.OneLine(name, value, "the URL")));
    }

    private static Body Body(this Expansion expansion, Body body) => body.Kind switch
    {
        BodyKind.Text or BodyKind.Json => new() { Kind = body.Kind, Text = expansion.Text(body.Text) },
        BodyKind.GraphQl =>
            new() { Kind = body.Kind, Text = expansion.Text(body.Text), Variables = expansion.Text(body.Variables) },
        BodyKind.File or BodyKind.Upload => new() { Kind = body.Kind, Path = expansion.Text(body.Path) },
        BodyKind.Form => new()
        {
            Kind = body.Kind,
            Fields =
            [
                .. body.Fields.Where(field => field is { Disabled: false } and not { Name: "", Value: "" })
                    .Select(field => new Field(expansion.Expand(field.Name), expansion.Expand(field.Value))),
            ],
        },
        BodyKind.Multipart => new() { Kind = body.Kind, Parts = expansion.Parts(body.Parts) },
        BodyKind.Data => new() { Kind = body.Kind, Pieces = [.. body.Pieces.Select(expansion.Piece)] },
        _ => new() { Kind = body.Kind },
    };

    private static ValueList<FormPart> Parts(this Expansion expansion, ValueList<FormPart> parts)
    {
        const string Place = "the headers of a form part";
        return
        [
            .. parts.Where(IsUsed).Select(part => part with
            {
                Name = expansion.Line(part.Name, Place),
                Value = expansion.Expand(part.Value),
                ContentType = part.ContentType is null ? null : expansion.Line(part.ContentType, Place),
                FileName = part.FileName is null ? null : expansion.Line(part.FileName, Place),
                Encoder = expansion.Text(part.Encoder),
                Headers = [.. part.Headers.Select(line => expansion.Line(line, Place))],
                Parts = expansion.Parts(part.Parts),
            }),
        ];
    }

    /// <summary>In curl's syntax a leading <c>@</c> names a file to read. Only the template's author may put one there.</summary>
    private static DataPiece Piece(this Expansion expansion, DataPiece piece)
    {
        if (piece.Kind == DataKind.UrlEncode)
        {
            return piece with { Value = expansion.UrlEncodeArgument(piece.Value) };
        }

        var value = expansion.Expand(piece.Value);
        if (!value.StartsWith('@') || piece.Value.StartsWith('@'))
        {
            return piece with { Value = value };
        }

        if (piece.Kind == DataKind.Json)
        {
            expansion.Refuse(
                $"The JSON data {piece.Value} starts with @ once filled in, which would name a file. Check the variable.");
        }

        return new(DataKind.Raw, value);
    }

    /// <summary>An argument with <c>@</c> and no <c>=</c> names a file; a leading <c>=</c> makes all of it content.</summary>
    private static string UrlEncodeArgument(this Expansion expansion, string template)
    {
        if (template.StartsWith('+'))
        {
            return expansion.Line(template, "the URL");
        }

        var text = expansion.Expand(template);
        var becameFile = text.Contains('@') && !text.Contains('=') && !template.Contains('@');
        return becameFile || text.StartsWith('+') ? "=" + text : text;
    }

    private static string? Text(this Expansion expansion, string? template) =>
        template is null ? null : expansion.Expand(template);

    private static string Line(this Expansion expansion, string template, string place) =>
        expansion.Expand(template, (name, value) => expansion.OneLine(name, value, place));

    private static string OneLine(this Expansion expansion, string name, string value, string place)
    {
        if (value.AsSpan().ContainsAny('\r', '\n', '\0'))
        {
            expansion.Refuse($"{{{{{name}}}}} holds a line break or NUL, which cannot go in {place}. Remove it from the value.");
        }

        return value;
    }
}
