using System.Text;
using Workbench.App.Tui.Themes;
using Workbench.Engine.Curl.Shell;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Composer;

/// <summary>Turns a curl command into the form, and the form into a curl command.</summary>
internal sealed class CurlExchange(Shell shell, Action filled)
{
    private Notice? _offer;

    /// <summary>
    /// Fills the form from a command, as one step that can be undone. A command that cannot be read changes nothing.
    /// </summary>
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

    /// <summary>Secrets are left out until the user asks: by revealing them, or by copying again when told so.</summary>
    public void Copy() => Copy(shell.RevealSecrets || (_offer is not null && ReferenceEquals(shell.AnsweredNotice, _offer)));

    /// <summary>
    /// Without secrets, a secret variable stays a reference, which the command reads from the shell's environment.
    /// </summary>
    public void Copy(bool withSecrets)
    {
        var request = shell.Draft.Effective.Request;
        request = request with { Headers = [.. request.Headers.Where(header => header.Name != "")] };
        var keptBack = new List<string>();
        var resolved = RequestJson.MapText(request, (_, text) => Resolve(text, withSecrets ? null : keptBack));
        var copied = withSecrets ? resolved : Secrets.Redact(resolved);
        shell.Copy(CurlScript.Write(copied), "the curl command");
        if (copied != resolved || keptBack.Count > 0)
        {
            shell.Notify(
                $"Copied the curl command without its secrets. {shell.Commands.KeyOf("request.copy")} again includes them.");
            _offer = shell.Notice;
        }
    }

    /// <param name="keptBack">If given, secret variables stay references and their names are added to it.</param>
    private string Resolve(string template, List<string>? keptBack)
    {
        var (result, at) = (new StringBuilder(), 0);
        foreach (var (name, place) in Template.References(template))
        {
            var expansion = new Expansion(shell.Environments.Scope);
            var value = expansion.Expand(template[place]);
            if (keptBack is not null && expansion.SecretValues.Count > 0)
            {
                keptBack.Add(name);
            }
            else if (expansion.Problem is null)
            {
                result.Append(template.AsSpan(at..place.Start)).Append(Template.Escape(value));
                at = place.End.Value;
            }
        }

        return result.Append(template.AsSpan(at)).ToString();
    }
}
