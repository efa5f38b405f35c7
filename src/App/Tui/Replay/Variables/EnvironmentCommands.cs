using Workbench.App.Tui.Commands;
using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Replay.Files;
using Workbench.App.Tui.Themes;
using Workbench.Engine.Replay;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;
using Workbench.Storage.Database;

namespace Workbench.App.Tui.Replay.Variables;

/// <summary>The commands for environments, their cookie jars and what they have captured.</summary>
internal sealed class EnvironmentCommands(Shell shell)
{
    private static readonly string[] OfferedInPicker =
        ["environment.edit", "environment.new", "environment.dotenv", "cookies.open", "variables.show"];

    private Environments Environments => shell.Environments;
    private EnvironmentStore Stored => shell.Store.Environments;

    public IEnumerable<Command> All() =>
    [
        new("environment.pick", "Choose the environment", () => shell.Library.ReloadNow(Pick)) { Keys = ["Alt+E"] },
        OnCurrent("environment.edit", "Edit the environment's variables", Edit),
        new("environment.new", "New environment", () => AskName("New environment", "", name => Add(new(name), OwnerOfNew))),
        new("environment.dotenv", "Load a .env file into the environment", AskForDotEnv),
        OnCurrent("environment.duplicate", "Duplicate the environment", Duplicate),
        OnCurrent("environment.rename", "Rename the environment", Rename),
        OnCurrent("environment.delete", "Delete the environment", ConfirmDelete),
        new("variables.show", "Show every variable and its source", ShowVariables) { Keys = ["Alt+V"] },
        new("variables.forget", "Forget captured values and OAuth tokens", Forget),
        new("cookies.open", "View or edit the cookie jar", OpenJar),
        new("cookies.clear", "Clear the cookie jar", ConfirmClearJar)
        {
            Keys = ["Ctrl+X"],
            Context = CookieJarDialog.JarContext,
            Brief = "Clear all",
        },
    ];

    /// <summary>
    /// A new environment belongs to the open request's collection, and is exported with it. Without one it is shared.
    /// </summary>
    private long? OwnerOfNew => shell.Library.Opened?.Collection.Id;

    private Command OnCurrent(string id, string title, Action<StoredEnvironment> run) =>
        new(id, title, () => run(Environments.Current!)) { Available = () => Environments.Current is not null };

    private void Use(StoredEnvironment? environment) => Environments.Use(environment?.Name);

    private void Pick()
    {
        var (available, current) = (Environments.Available.ToList(), Environments.Current);
        Pick Choice(StoredEnvironment? environment) => new(environment?.Name ?? "No environment", () => Use(environment))
        {
            Detail = environment is null ? null : Describe(environment),
            Tag = environment == current ? Glyphs.Current.On : Glyphs.Current.Off,
            TagRole = environment == current ? Role.ToggleOn : Role.ToggleOff,
        };

        shell.Dialogs.Pick(
            "Environment",
            [
                .. available.Append(null).Select(Choice),
                .. OfferedInPicker.Select(id => shell.Commands[id]).Where(command => command.Available())
                    .Select(command => new Pick(command.Title + Glyphs.Current.Ellipsis, command.Run) { Tag = " " }),
            ],
            current is null ? available.Count : available.IndexOf(current));
    }

    private static string Describe(StoredEnvironment environment) =>
        Units.Count(environment.Set.Variables.Count, "variable") + (environment.CollectionId is null ? ", shared" : "");

    private void Edit(StoredEnvironment environment) => shell.Dialogs.Open(new EnvironmentDialog(shell, environment));

    private void AskName(string title, string initial, Action<string> take) => shell.Dialogs.Prompt(
        title,
        "Its name, such as local or staging:",
        typed => take(typed.Trim() switch
        {
            "" => throw new FormatException("Type a name."),
            var name when name != initial && Environments.Available.Any(other => other.Name == name) =>
                throw new FormatException($"There is already an environment named {name}."),
            var name => name,
        }),
        initial);

    private void Add(VariableSet set, long? owner) => shell.Library.Change(_ => Stored.Add(set, owner), UseAndEdit);

    private void UseAndEdit(StoredEnvironment environment)
    {
        Use(environment);
        Edit(environment);
    }

    private void Duplicate(StoredEnvironment original) =>
        AskName($"Duplicate {original.Name}", "", name => Add(original.Set with { Name = name }, original.CollectionId));

    private void Rename(StoredEnvironment environment) => AskName("Rename", environment.Name, name => shell.Library.Change(
        _ => Stored.Update(environment.Id, now => now.Set with { Name = name }), Use));

    private void ConfirmDelete(StoredEnvironment environment) => shell.Dialogs.Confirm(
        "Delete the environment?",
        $"{environment.Name} goes for good, with its {Units.Count(environment.Set.Variables.Count, "variable")} and its cookies.",
        new Answer("Delete", () => shell.Queue.Run(
            () => Stored.Delete(environment.Id),
            $"Deleted the environment {environment.Name}.",
            then: () => shell.Library.ReloadNow())));

    private void AskForDotEnv() => shell.Dialogs.Open(new PromptDialog("Load a .env file", LoadDotEnv)
    {
        Message = $"Its variables go into {Environments.Current?.Name ?? "a new environment"}, over any of that name. File:",
        Field = PathField.Create(shell, ".env"),
    });

    private void LoadDotEnv(string typed)
    {
        var loaded = PathField.Read(shell, typed, DotEnv.Read)
            .Select(variable => new Variable(variable.Name, Template.Escape(variable.Value), Secrets.IsSecretName(variable.Name)))
            .ToList();
        var current = Environments.Current ?? Environments.Available.FirstOrDefault(other => other.Name == "dotenv");
        var (owner, names) = (OwnerOfNew, loaded.Select(variable => variable.Name));
        shell.Library.Change(
            _ => current is null ? Stored.Add(new("dotenv", [.. loaded]), owner) : Stored.Update(current.Id, now => now.Set with
            {
                Variables = [.. now.Set.Variables.ExceptBy(names, variable => variable.Name), .. loaded],
            }),
            UseAndEdit);
    }

    private void ShowVariables()
    {
        var scope = Environments.Scope;
        string ValueOf(Definition definition) =>
            definition.IsSecret && !shell.RevealSecrets ? Secrets.Mask : Widgets.TextWidth.Fit(definition.Value, 200);
        var rows = scope.Definitions.OrderBy(definition => definition.Name, StringComparer.OrdinalIgnoreCase)
            .Select(definition => new Paragraph($"{ValueOf(definition)}  ({definition.Origin})", Term: definition.Name));
        shell.Dialogs.Open(new TextDialog(
            "Variables",
            [
                .. rows.DefaultIfEmpty(new($"None is defined. {shell.Commands.KeyOf("environment.pick")} makes an environment.")),
                new(""),
                new("from the process's environment, or .env in the working directory", Role.Muted, "env.NAME"),
                new(string.Join(' ', GeneratedValues.Names), Role.Muted, "generated"),
            ]));
    }

    private void Forget()
    {
        Environments.SenderFor(Environments.Current).Forget();
        shell.Notify("Forgot the captured values and OAuth tokens.", Role.Success);
    }

    private void OpenJar()
    {
        var environment = Environments.Current;
        shell.Queue.Run(
            () => Stored.LoadJar(environment?.Id),
            cookies => shell.Dialogs.Open(new CookieJarDialog(shell, environment, cookies)));
    }

    private void ConfirmClearJar()
    {
        var (environment, open) = (Environments.Current, shell.Dialogs.Top as CookieJarDialog);
        var question = $"Every cookie of {environment?.Name ?? "requests without an environment"} goes.";
        shell.Dialogs.Confirm("Clear the cookie jar?", question, new Answer("Delete all", () =>
        {
            open?.Close();
            shell.Queue.Run(() => Stored.SaveJar(environment?.Id, []), "Cleared the cookie jar.");
        }));
    }
}
