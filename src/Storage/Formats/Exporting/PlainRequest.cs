using Workbench.Engine.Curl.Syntax;
using Workbench.Engine.Requests;

namespace Workbench.Storage.Formats.Exporting;

/// <summary>
/// A request as tools other than curl think of one. Options that only make a header or a query are spelled out as those, and
/// so are the headers that a kind of body implies. Its body is none, text, a file, a form, multipart or GraphQL.
/// </summary>
internal sealed record PlainRequest(string Method, Request Request)
{
    /// <summary>All but the method, URL, headers and body.</summary>
    public Request Settings => Request with { Url = "", Method = null, HeadOnly = false, Headers = default, Body = default };

    public static PlainRequest Of(Request request, ExportNotices notices)
    {
        var (body, http) = (request.Body, request.Http);
        var query = request.UrlQuery.Select(argument => argument is ['+', .. var raw] ? raw : Encoded(argument, notices));
        var plainBody = BodyOf(body, notices);
        if (http.DataInQuery && plainBody.Kind is BodyKind.Text or BodyKind.Form)
        {
            query = [plainBody.Kind == BodyKind.Text ? plainBody.Text ?? "" : UrlText.Encode(body.Fields)];
            body = plainBody = default;
        }

        var implied = ImpliedHeaders(request, body)
            .Where(header => header.Value is not null && request.Headers.Find(header.Name) is null);
        return new(request.EffectiveMethod(), request with
        {
            Url = UrlText.WithQuery(request.Url, string.Join('&', query)),
            UrlQuery = default,
            Headers = [.. request.Headers, .. implied],
            Body = plainBody,
            Cookies = request.Cookies with { Values = default },
            Content = request.Content with { Range = null },
            Http = http with { UserAgent = null, Referer = null, DataInQuery = false, Compressed = false },
        });
    }

    private static Header[] ImpliedHeaders(Request request, Body body)
    {
        var isJson = body.Kind is BodyKind.Json or BodyKind.GraphQl
            || (body.Kind == BodyKind.Data && body.Pieces.Any(piece => piece.Kind == DataKind.Json));
        var isData = body.Kind is BodyKind.Text or BodyKind.File or BodyKind.Data;
        return
        [
            new("User-Agent", request.Http.UserAgent is [_, ..] agent ? agent : null),
            new("Referer", request.Http.Referer),
            new("Cookie", request.Cookies.Values.Count == 0 ? null : string.Join("; ", request.Cookies.Values)),
            new("Range", request.Content.Range is { } range ? $"bytes={range}" : null),
            new("Content-Type", isJson ? MediaType.Json : isData ? MediaType.Form : null),
            new("Accept", isJson ? MediaType.Json : null),
        ];
    }

    private static Body BodyOf(Body body, ExportNotices notices) => body.Kind switch
    {
        BodyKind.Json => new() { Kind = BodyKind.Text, Text = body.Text },
        BodyKind.Upload => new() { Kind = BodyKind.File, Path = body.Path },
        BodyKind.Empty => default,
        BodyKind.Multipart => body with { Parts = [.. body.Parts.Where(part => IsPlain(part, notices))] },
        BodyKind.Data when body.Pieces is [{ Kind: not DataKind.UrlEncode } only] && DataSyntax.FileOf(only) is { } path =>
            new() { Kind = BodyKind.File, Path = path },
        BodyKind.Data => new()
        {
            Kind = BodyKind.Text,
            Text = string.Concat(
                body.Pieces.Select((piece, at) => (at == 0 || piece.Kind == DataKind.Json ? "" : "&") + TextOf(piece, notices))),
        },
        _ => body,
    };

    private static bool IsPlain(FormPart part, ExportNotices notices)
    {
        if (part.Source == PartSource.Group || part.Encoder is not null)
        {
            var what = part.Source == PartSource.Group ? "the nested" : "the encoding of the";
            notices.Add($"The format has no place for {what} form part {part.Name}.");
        }

        return part.Source != PartSource.Group;
    }

    private static string Encoded(string argument, ExportNotices notices) => TextOf(new(DataKind.UrlEncode, argument), notices);

    private static string TextOf(DataPiece piece, ExportNotices notices)
    {
        if (DataSyntax.FileOf(piece) is { } path)
        {
            notices.Add($"The format has no place for the data that is read from {path}.");
            return "";
        }

        return piece.Kind != DataKind.UrlEncode ? piece.Value : piece.Value.Split('=', 2) switch
        {
            [[_, ..] name, var value] => $"{name}={UrlText.Encode(value)}",
            var content => UrlText.Encode(content[^1]),
        };
    }
}
