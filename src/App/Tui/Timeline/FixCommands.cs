using Workbench.App.Tui.Themes;
using Workbench.Engine.Transfers.Diagnosis;

namespace Workbench.App.Tui.Timeline;

/// <summary>
/// The one-key fixes. Each changes the draft, as a step that can be undone, and sends it again. Each has a letter, and an
/// Alt key for the user who has just sent and is still in the URL field.
/// </summary>
internal static class FixCommands
{
    private static readonly (FixKind Kind, string Id, string Title, string[] Keys)[] Fixes =
    [
        (FixKind.TrustRedirects, "fix.trust", "trust redirects with credentials", ["t", "Alt+T"]),
        (FixKind.KeepPost, "fix.post", "keep POST across the redirect", ["p", "Alt+K"]),
        (FixKind.Auth, "fix.auth", "correct the auth", ["a", "Alt+A"]),
        (FixKind.Insecure, "fix.insecure", "skip the certificate check", ["i", "Alt+I"]),
        (FixKind.Tls, "fix.tls", "use TLS throughout", ["u", "Alt+U"]),
        (FixKind.Limit, "fix.limit", "raise the limit", ["m", "Alt+M"]),
        (FixKind.NoRetry, "fix.retry", "turn retry off", ["o", "Alt+W"]),
        (FixKind.Cookies, "fix.cookies", "turn cookies on", ["b", "Alt+W"]),
    ];

    public static string IdOf(FixKind kind) => Array.Find(Fixes, fix => fix.Kind == kind).Id;

    public static void Register(Shell shell)
    {
        foreach (var (kind, id, title, keys) in Fixes)
        {
            shell.Commands.Add(new Commands.Command(id, $"Fix: {title}", () => Apply(shell, Offered(shell, kind)!))
            {
                Keys = keys,
                Available = () => Offered(shell, kind) is not null,
            });
        }
    }

    /// <summary>The transfer on show may be from history, or from a request that is no longer the draft.</summary>
    private static Fix? Offered(Shell shell, FixKind kind) =>
        shell.Transfer is { } transfer && !shell.Draft.IsFolder && shell.Draft.Request.Url == transfer.Source.Url
            ? transfer.Findings.Select(finding => finding.Fix).FirstOrDefault(fix => fix?.Kind == kind)
            : null;

    private static void Apply(Shell shell, Fix fix)
    {
        // Auth is inherited whole, so a change to a folder's auth takes the rest of it along.
        var (draft, inherited) = (shell.Draft, shell.Draft.Effective.Request);
        var auth = fix.Apply(inherited).Auth;
        draft.Request = fix.Apply(draft.Request) with { Auth = auth == inherited.Auth ? draft.Request.Auth : auth };
        if (draft.Effective.Request == shell.Transfer!.Source)
        {
            shell.Notify("That setting comes from a variable or a folder. Change it there.", Role.Warning);
            return;
        }

        shell.Send();
        shell.Notify($"{fix.Label}: changed and sent again. {shell.Commands.KeyOf("edit.undo")} undoes the change.",
            Role.Success);
    }
}
