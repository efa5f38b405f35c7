using Workbench.Engine.Curl.Syntax;
using Workbench.Engine.Http.Bodies;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;

namespace Workbench.Engine.Curl;

/// <summary>A request as curl's arguments, which send the same bytes. Whatever is switched off in it is left out.</summary>
internal static class CurlArguments
{
    public static IReadOnlyList<string> Flat(Request request) => [.. From(request).SelectMany(words => words)];

    /// <summary>Unquoted: one array for each option and its value, and last the URL.</summary>
    public static IReadOnlyList<string[]> From(Request request)
    {
        request = AsSent(request);
        var needsGloboff = UrlGlob.IsSpecial(request.Url)
            || (request.Body.Kind == BodyKind.Upload && UrlGlob.IsSpecial(request.Body.Path ?? ""));
        return
        [
            .. OptionTable.All.SelectMany(option => option.Read?.Invoke(request).Select(value => Words(option, value)) ?? []),
            .. BodyOf(request),
            .. request.CommandOptions.Select(Words),
            .. needsGloboff ? [["-g"]] : Array.Empty<string[]>(),
            request.Url.StartsWith('-') ? ["--url", request.Url] : [request.Url],
        ];
    }

    /// <summary>Drops the settings that the engine would not act on, and that curl would act on or refuse.</summary>
    private static Request AsSent(Request request) => request with
    {
        Auth = request.Auth.Enabled ? request.Auth : default,
        Body = request.HeadOnly && !request.Http.DataInQuery ? default : request.Body,
    };

    private static string[] Words(CurlOption option, string value) =>
        option.Argument is null ? [option.Switch] : [option.Switch, value];

    private static string[] Words(CommandOption given) => OptionTable.Find(given.Name) is { } option && option.Name == given.Name
        ? Words(option, given.Value ?? "")
        : ["--" + given.Name];

    private static IEnumerable<string[]> BodyOf(Request request)
    {
        var body = request.Body;
        return body.Kind switch
        {
            BodyKind.None => [],
            BodyKind.Empty => request.Headers.Find("Content-Type") is null
                ? [["-H", "Content-Type:"], ["-d", ""]]
                : [["--data-raw", ""]],
            BodyKind.Multipart => FormSyntax.Write(body.Parts),
            BodyKind.Upload => [["-T", body.Path ?? ""]],
            _ => DataSyntax.Write(PiecesOf(body).DefaultIfEmpty(new(DataKind.Raw))),
        };
    }

    private static IEnumerable<DataPiece> PiecesOf(Body body) => body.Kind switch
    {
        BodyKind.Text => [new(DataKind.Raw, body.Text ?? "")],
        BodyKind.Json => DataSyntax.Json(body.Text ?? ""),
        BodyKind.GraphQl => DataSyntax.Json(RawText.Decode(RequestBody.Open(new() { Url = "", Body = body }, null)!.ReadAll())),
        BodyKind.Form => body.Fields.Where(field => !field.Disabled).Select(DataSyntax.Encoded),
        BodyKind.File => [new(DataKind.Binary, "@" + body.Path)],
        _ => body.Pieces,
    };
}
