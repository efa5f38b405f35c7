using Workbench.App.Tui.Commands;
using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Curl.Shell;
using Workbench.Engine.Requests;

namespace Workbench.App.Tui.Composer;

/// <summary>The commands that act on the draft.</summary>
internal sealed class RequestCommands(Shell shell, RequestPane pane)
{
    private BodyKind BodyKind => shell.Draft.Request.Body.Kind;

    public void Register()
    {
        shell.Commands.Add(
            new("request.send", "Send the request", Send) { Keys = ["Ctrl+R", "F5"] },
            new("request.cancel", "Cancel the transfer", () => shell.Transfer!.Cancel())
            {
                Keys = ["Esc", "Ctrl+C"],
                Available = () => shell.Transfer?.IsRunning == true,
            },
            new("request.new", "New request", New) { Keys = ["Ctrl+N"] },
            new("toggle.redirects", "Toggle redirects", () => Flip(PolicyTabs.Follow))
            {
                Keys = ["F2"],
                Available = () => UrlText.IsWeb(UrlText.SchemeOf(shell)),
            },
            new("toggle.retry", "Toggle retry", () => Flip(PolicyTabs.Retries)) { Keys = ["F3"] },
            new("toggle.auth", "Toggle auth", FlipAuth) { Keys = ["F4"] },
            new("toggle.step", "Toggle step mode", () => shell.Sending.Stepping = !shell.Sending.Stepping)
            {
                Keys = ["F6"],
                Available = IsRequest,
            },
            new("request.method", "Choose the method", pane.Address.PickMethod) { Keys = ["Alt+O"], Available = IsRequest },
            new("request.credentials", "Enter the credentials", pane.GoToCredentials)
            {
                Keys = ["Alt+A"],
                Available = () => pane.Tabs.Current().Any(tab => tab.Name == "Auth"),
            },
            new("request.copy", "Copy as curl", pane.Curl.Copy) { Keys = ["Ctrl+Y"], Available = IsRequest },
            new("request.copy-secrets", "Copy as curl, with secrets", () => pane.Curl.Copy(withSecrets: true))
            {
                Available = IsRequest,
            },
            new("request.describe", "Edit the description", Describe),
            new("body.editor", "Edit the body in $EDITOR", EditBody)
            {
                Keys = ["Ctrl+X"],
                Context = BodyTab.BodyContext,
                Brief = "Editor",
                Available = () => IsRequest()
                    && BodyKind is BodyKind.None or BodyKind.Empty or BodyKind.Text or BodyKind.Json or BodyKind.GraphQl,
            },
            new("body.format", "Format the JSON body", pane.Tabs.Body.Format)
            {
                Keys = ["Alt+J"],
                Context = BodyTab.BodyContext,
                Brief = "Format",
                Available = () => !string.IsNullOrWhiteSpace(pane.Tabs.Body.Json),
            },
            new("checks.suggest", "Turn the response into checks", SuggestChecks)
            {
                Keys = ["Alt+C"],
                Available = () => IsRequest() && shell.Transfer is { IsRunning: false, Error: null, Hops.Count: > 0 },
            },
            new("edit.undo", "Undo", () => shell.Draft.Undo()) { Keys = ["Alt+Z"], Available = () => shell.Draft.CanUndo },
            new("edit.redo", "Redo", () => shell.Draft.Redo()) { Keys = ["Alt+Y"], Available = () => shell.Draft.CanRedo },
            new("tab.next", "Next request tab", () => pane.MoveTab(1)) { Keys = ["Alt+N", "Ctrl+PageDown"] },
            new("tab.previous", "Previous request tab", () => pane.MoveTab(-1)) { Keys = ["Alt+P", "Ctrl+PageUp"] });
        foreach (var name in pane.Tabs.Names)
        {
            shell.Commands.Add(new Command($"tab.{name.ToLowerInvariant()}", $"Go to {name}", () => pane.GoTo(name))
            {
                Available = () => pane.Tabs.Current().Any(tab => tab.Name == name),
            });
        }
    }

    private bool IsRequest() => !shell.Draft.IsFolder;

    private void Send()
    {
        var url = shell.Draft.Request.Url;
        if (shell.Draft.IsFolder)
        {
            shell.Notify("This is a folder's defaults. Open one of its requests to send it.");
        }
        else if (string.IsNullOrWhiteSpace(url))
        {
            pane.GoToAddress();
            shell.Notify("Type a URL first.");
        }
        else if (PastedCurl.LooksLikeCurl(url) && url.TrimEnd().EndsWith('\\'))
        {
            // Without bracketed paste, each line of a command arrives with an Enter of its own.
            pane.Address.Url.Text = url.TrimEnd()[..^1] + " ";
        }
        else if (PastedCurl.LooksLikeCurl(url))
        {
            pane.Curl.Fill(url);
        }
        else
        {
            shell.Draft.Request = shell.Draft.Request with { Url = url.Trim() };
            shell.Sending.Send();
        }
    }

    private void New()
    {
        shell.Drafts.Show(new Draft(Draft.Blank));
        pane.Show("Params");
        pane.GoToAddress();
    }

    private void Flip(Setting<bool> setting) => setting.Choose(shell.Draft, !setting.Effective(shell.Draft));

    private void FlipAuth()
    {
        var auth = pane.Tabs.Auth;
        auth.Switch(!auth.IsOn);
        if (auth.IsOn && !auth.IsFilledIn)
        {
            pane.Show("Auth");
            shell.Notify($"Auth is on, with no credentials yet. {shell.Commands.KeyOf("request.credentials")} enters them.");
        }
    }

    private void EditBody()
    {
        pane.Tabs.Body.EditExternally();
        pane.Show("Body");
    }

    private void SuggestChecks()
    {
        pane.Tabs.Checks.AddFromResponse();
        pane.Show("Checks");
    }

    private void Describe() => shell.Dialogs.Open(new WidgetDialog("Description", new TextEditor
    {
        Get = () => shell.Draft.Item.Description ?? "",
        Set = text => shell.Draft.Change(shell.Draft.Item with { Description = text == "" ? null : text }),
        Placeholder = () => "What it is for. Esc keeps it and closes.",
    }));
}
