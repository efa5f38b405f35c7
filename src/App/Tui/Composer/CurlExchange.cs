using Workbench.App.Tui.Themes;
using Workbench.Engine.Curl.Shell;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;

namespace Workbench.App.Tui.Composer;

/// <summary>Turns a curl command into the form, and the form into a curl command.</summary>
internal sealed class CurlExchange(Shell shell, Action filled)
{
    /// <summary>Fills the form from a command, as one step that can be undone. A command that cannot be read changes nothing.</summary>
    public void Fill(string command)
    {
        try
        {
            var pasted = PastedCurl.Read(command);
            shell.Draft.Burst = null;
            shell.Draft.Request = pasted.Requests[0];
            filled();
            var undo = shell.Commands.KeyOf("edit.undo");
            List<string> notes = [$"Filled in from the curl command. Enter sends it; {undo} undoes it.", .. pasted.Notices];
            foreach (var other in pasted.Requests.Skip(1))
            {
                shell.Drafts.SetAside(new Draft(Draft.Blank) { Request = other });
            }

            if (pasted.Requests.Count > 1)
            {
                notes.Add($"{Units.Count(pasted.Requests.Count - 1, "more request")} went to Unsaved in the sidebar.");
            }

            shell.Notify(string.Join('\n', notes), notes.Count > 1 ? Role.Warning : Role.Success);
        }
        catch (ShellException mistake)
        {
            shell.Notify($"That curl command was not used: {mistake.Message}", Role.Error);
        }
    }

    /// <summary>Secret variables stay references, which the command reads from the shell's environment.</summary>
    public void Copy(bool withSecrets)
    {
        var scope = shell.Environments.Scope;
        var request = RequestJson.MapText(shell.Draft.Effective.Request, (_, text) => Resolve(text, scope, withSecrets));
        var redacted = withSecrets ? request : Engine.Transfers.Secrets.Redact(request);
        shell.Copy(CurlScript.Write(redacted), "the curl command");
        if (redacted != request)
        {
            var how = shell.Commands.KeyOf("request.copy-secrets");
            shell.Notify($"Copied the curl command with its secrets masked. For the real ones: {how}.");
        }
    }

    private static string Resolve(string template, Scope scope, bool withSecrets)
    {
        foreach (var (name, place) in Template.References(template).Reverse())
        {
            var expansion = new Expansion(scope);
            var value = expansion.Expand(template[place]);
            if (expansion.Problem is null && (withSecrets || expansion.SecretValues.Count == 0))
            {
                template = template[..place.Start] + Template.Escape(value) + template[place.End..];
            }
        }

        return template;
    }
}
