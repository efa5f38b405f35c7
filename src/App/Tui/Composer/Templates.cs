using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Replay;

namespace Workbench.App.Tui.Composer;

/// <summary>Colours, completes and previews the <c>{{variables}}</c> in the form's texts.</summary>
internal sealed class Templates(Shell shell)
{
    private const int MostPreviewed = 4;

    private Scope Scope => shell.Environments.Scope;

    public void Paint(string text, Span<Role> roles)
    {
        foreach (var (name, place) in Template.References(text))
        {
            roles[place].Fill(Find(name) is null ? Role.VariableUnset : Role.Variable);
        }
    }

    /// <summary>A reference is no secret, so it stays readable in a masked field.</summary>
    public void PaintSecret(string text, Span<Role> roles)
    {
        roles.Fill(Role.Secret);
        Paint(text, roles);
    }

    public Completions? Complete(string before) => before.LastIndexOf("{{", StringComparison.Ordinal) is >= 0 and var start
        ? Completions.Of(before, start, Scope.Names.Select(name => $"{{{{{name}}}}}"))
        : null;

    /// <summary>A text column whose cells are templates.</summary>
    public Column<T> Column<T>(string title, Func<T, string> get, Func<T, string, T> set) =>
        new(title, get, set) { Paint = Paint, Complete = (_, before) => Complete(before) };

    /// <summary>
    /// What the variables of a text stand for and where each is defined, or which are missing. Null if it has none.
    /// </summary>
    /// <param name="whole">Show the text as it will be sent, and not each variable on its own.</param>
    public Notice? Preview(string text, bool whole = false)
    {
        var names = Template.References(text).Select(reference => reference.Name).Distinct().ToList();
        if (names.Count > 0 && Scope.Unset(text) is [_, ..] unset)
        {
            var list = string.Join(", ", unset.Select(name => $"{{{{{name}}}}}"));
            return new($"{list} {(unset.Count == 1 ? "is" : "are")} not set", Role.Error);
        }

        return names.Count == 0 ? null : new(
            whole ? $"{Glyphs.Current.Right} {Hide(Scope.Preview(text, shell.RevealSecrets))}"
                : string.Join($" {Glyphs.Current.Separator} ", names.Take(MostPreviewed).Select(Describe)),
            Role.Muted);
    }

    private string Hide(string url) => shell.RevealSecrets ? url : Engine.Transfers.Secrets.MaskUrl(url);

    private string Describe(string name) => name.StartsWith('$')
        ? $"{name} is new at each send"
        : $"{name} = {Scope.Preview($"{{{{{name}}}}}", shell.RevealSecrets)} ({Scope.Find(name)?.Origin})";

    /// <summary>A .env file that cannot be read sets nothing; the preview says why.</summary>
    private Definition? Find(string name)
    {
        try
        {
            return Scope.Find(name);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}
