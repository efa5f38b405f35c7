using Workbench.App.Tui.Timeline;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Inspector;

/// <summary>
/// Hides the secrets of one transfer until the user reveals them. The text itself is changed, so copies are masked too.
/// </summary>
internal sealed class Masking(bool isRevealed, IReadOnlyCollection<string> values)
{
    public bool IsRevealed => isRevealed;

    /// <summary>A multipart body is not searched for secret names, so its secret parts are masked by value.</summary>
    public static Masking Of(Shell shell, LiveTransfer transfer) => new(shell.RevealSecrets,
    [
        .. transfer.SecretValues,
        .. transfer.Request.Body.Parts.Where(part => Secrets.IsSecretName(part.Name)).Select(part => part.Value),
    ]);

    public string Text(string text) => isRevealed ? text : Secrets.Scrub(text, values);

    public string Url(string url) => isRevealed ? url : Text(Secrets.MaskUrl(url));

    public string Header(string name, string value) => isRevealed ? value : Text(Secrets.MaskHeader(name, value));

    public string Body(string text) => isRevealed ? text : Text(Secrets.MaskBody(text));

    /// <summary>A value that is a secret whatever it looks like.</summary>
    public string Secret(string value) => isRevealed || value == "" ? value : Secrets.Mask;

    public Request Request(Request request) => isRevealed ? request : Secrets.Redact(request, [.. values]);
}
