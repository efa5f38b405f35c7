using System.Text.Json.Serialization;
using Workbench.App.Tui.Commands;
using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Terminal;

namespace Workbench.App.Tui.Themes;

/// <summary>Puts the user's theme in force at the start, and lets them try others.</summary>
internal sealed class ThemeCommands(Shell shell)
{
    private const string StateName = "theme";

    private readonly ThemeCatalog _catalog = new(shell.Store.Home.Themes);
    private readonly TerminalProfile _profile = TerminalProfile.Detect(shell.Terminal.GetVariable);

    public static void Register(Shell shell)
    {
        var themes = new ThemeCommands(shell);
        themes.Restore();
        shell.Commands.Add(new Command("theme.pick", "Change the theme", themes.Pick));
    }

    private void Restore()
    {
        // Without colour, any other theme would leave the selection invisible.
        var chosen = _profile.Colors == ColorDepth.None ? null
            : shell.Terminal.GetVariable("WORKBENCH_THEME") is [_, ..] name ? name
            : shell.Store.State.Has(StateName) ? shell.Store.State.Load(StateName, ThemeChoiceJson.Default.ThemeChoice)?.Name
            : null;
        var (theme, problem) = TryLoad(chosen ?? _profile.DefaultTheme);
        Theme.Current = theme ?? ThemeCatalog.BuiltIn.Load(_profile.DefaultTheme);
        if (problem is not null)
        {
            shell.Dialogs.Show("The theme cannot be used", problem, $"\"{_profile.DefaultTheme}\" stands in for it.");
        }
    }

    private void Pick()
    {
        if (_profile.Colors == ColorDepth.None)
        {
            shell.Notify("Colour is off, by NO_COLOR or TERM. Start with WORKBENCH_COLOR=256 to use themes.", Role.Warning);
            return;
        }

        var (before, names) = (Theme.Current, _catalog.Names().ToList());
        var dialog = shell.Dialogs.Pick("Theme", names.Select(name => Offer(name, before)), names.IndexOf(before.Name));
        dialog.Cancelled = () => Theme.Current = before;
    }

    private Pick Offer(string name, Theme before)
    {
        var (theme, problem) = TryLoad(name);
        return new(name, Choose, theme?.Description ?? "has a mistake") { Preview = () => Theme.Current = theme ?? before };

        void Choose()
        {
            Theme.Current = theme ?? before;
            if (problem is not null)
            {
                shell.Dialogs.Show("The theme cannot be used", problem);
                return;
            }

            shell.Store.State.Save(StateName, new ThemeChoice(name), ThemeChoiceJson.Default.ThemeChoice);
            shell.Notify($"The theme is now {name}.", Role.Success);
        }
    }

    private (Theme? Theme, string? Problem) TryLoad(string name)
    {
        try
        {
            return (_catalog.Load(name), null);
        }
        catch (InvalidDataException mistake)
        {
            return (null, mistake.Message);
        }
    }
}

internal sealed record ThemeChoice(string? Name);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(ThemeChoice))]
internal sealed partial class ThemeChoiceJson : JsonSerializerContext;
