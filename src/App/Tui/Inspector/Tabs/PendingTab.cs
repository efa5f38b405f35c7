using Workbench.App.Tui.Themes;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Inspector.Tabs;

/// <summary>The request that step mode holds back.</summary>
internal static class PendingTab
{
    public static void Write(Sheet sheet, PendingStep step)
    {
        var (request, masking) = (step.Request, sheet.Masking);
        var method = request.EffectiveMethod();
        sheet.Add((method, Theme.ForMethod(method)), ($" {masking.Url(request.Url)}", Role.Strong));
        foreach (var header in request.Headers.Where(header => header is { Disabled: false, Value: not null }))
        {
            sheet.Header(header.Name, header.Value!);
        }

        var body = request.Body;
        sheet.Fact("Auth", request.Auth switch
        {
            { Enabled: false } => "none",
            { User: { } user } auth =>
                $"{(auth.Schemes == AuthSchemes.None ? AuthSchemes.Basic : auth.Schemes)} as {masking.Text(user)}",
            { Token: not null } => "Bearer token",
            { Netrc: not NetrcMode.Off } => "from netrc",
            _ => "none",
        });
        sheet.Fact("Body", body.Kind switch
        {
            BodyKind.None or BodyKind.Empty => "none",
            BodyKind.File or BodyKind.Upload => $"the file {body.Path}",
            BodyKind.Form => masking.Body(
                string.Join('&', body.Fields.Where(field => !field.Disabled).Select(field => $"{field.Name}={field.Value}"))),
            BodyKind.Multipart =>
                $"the parts {string.Join(", ", body.Parts.Where(part => !part.Disabled).Select(part => part.Name))}",
            BodyKind.Data => masking.Body(string.Join('&', body.Pieces.Select(piece => piece.Value))),
            _ => masking.Body(body.Text ?? ""),
        });
    }
}
