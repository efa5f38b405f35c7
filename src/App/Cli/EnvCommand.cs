using System.CommandLine;
using Workbench.Engine.Replay;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;
using Workbench.Storage.Database;

namespace Workbench.App.Cli;

/// <summary><c>workbench env</c>: environments without the screen.</summary>
internal sealed class EnvCommand
{
    private readonly Argument<string> _name = new("NAME") { Description = "The environment" };
    private readonly Option<bool> _reveal = new("--with-secrets") { Description = "Show secret values" };
    private readonly Option<string?> _collection = new("--collection")
    {
        Description = "The collection that owns the environment; a new one without this is shared by all",
        HelpName = "NAME",
        Recursive = true,
    };

    public static Command Create()
    {
        var env = new EnvCommand();
        var list = new Command("list", "List the environments");
        var command = new Command("env", "List and change environments")
        {
            env._collection, list, env.Show(), env.Set(), env.Unset(), env.Cookies(), env.Delete(),
        };
        list.SetAction(_ => StoreAccess.Use(List));
        command.SetAction(_ => StoreAccess.Use(List));
        return command;
    }

    private static int List(Store store)
    {
        var outline = store.Collections.Outline();
        foreach (var stored in store.Environments.List())
        {
            var owner = stored.CollectionId is { } id ? $"collection {outline.Find(id)?.Name}" : "shared";
            Console.WriteLine(
                $"{Printable.Of(stored.Name)}\t{Units.Count(stored.Set.Variables.Count, "variable")}\t{Printable.Of(owner)}");
        }

        return ExitCode.Success;
    }

    private Command Show() => Acting(new("show", "Print an environment's variables") { _name, _reveal }, (parsed, _, stored) =>
    {
        foreach (var variable in stored.Set.Variables)
        {
            var hidden = (variable.Secret || Secrets.IsSecret(variable.Name, variable.Value)) && !parsed.GetValue(_reveal);
            var value = hidden ? Secrets.Mask : parsed.GetValue(_reveal) ? variable.Value : Secrets.MaskUrl(variable.Value);
            Console.WriteLine(Printable.Of($"{(variable.Disabled ? "# " : "")}{variable.Name}={value}"));
        }
    });

    private Command Set()
    {
        var assignments = new Argument<string[]>("KEY=VALUE") { Description = "Variables to add or replace" };
        var secret = new Option<bool>("--secret")
        {
            Description = "Mask these values on screen and in history, reports and exports",
        };
        var file = new Option<string?>("--env-file") { Description = "Take the variables of a .env file too", HelpName = "FILE" };
        var command = new Command("set", "Set variables, making the environment if need be") { _name, assignments, secret, file };
        command.SetAction(parsed => StoreAccess.Use(store =>
        {
            var fromFile = parsed.GetValue(file) is { } path ? NamedFile.Read(path, DotEnv.Read) : [];
            var given = fromFile.Select(variable => variable with { Value = Template.Escape(variable.Value) })
                .Concat((parsed.GetValue(assignments) ?? []).Select(text => Assignment.Parse(text, "env set"))).ToList();
            var name = parsed.GetRequiredValue(_name);
            var stored = Candidates(parsed, store).Find(candidate => candidate.Name == name)
                ?? store.Environments.Add(new(name), Owner(parsed, store));
            store.Environments.Update(
                stored.Id,
                current => given.Aggregate(current.Set, (set, variable) => With(set, variable, parsed.GetValue(secret))));
            return ExitCode.Success;
        }));
        return command;
    }

    /// <summary>A variable that was secret stays so.</summary>
    private static VariableSet With(VariableSet set, Variable variable, bool secret)
    {
        var index = set.Variables.ToList().FindLastIndex(existing => existing.Name == variable.Name);
        return set with
        {
            Variables = index < 0
                ? set.Variables.Add(variable with { Secret = secret })
                : set.Variables.SetItem(index, variable with { Secret = secret || set.Variables[index].Secret }),
        };
    }

    private Command Unset()
    {
        var keys = new Argument<string[]>("KEY") { Description = "Variables to remove", Arity = ArgumentArity.OneOrMore };
        return Acting(new("unset", "Remove variables") { _name, keys }, (parsed, store, stored) =>
            store.Environments.Update(stored.Id, current => Without(current.Set, parsed.GetRequiredValue(keys))));
    }

    private static VariableSet Without(VariableSet set, string[] names) =>
        names.Except(set.Variables.Select(variable => variable.Name)).FirstOrDefault() is { } missing
            ? throw new UsageException($"environment '{set.Name}' has no variable '{missing}'.")
            : set with { Variables = [.. set.Variables.Where(variable => !names.Contains(variable.Name))] };

    private Command Cookies()
    {
        var clear = new Option<bool>("--clear") { Description = "Empty the jar" };
        var command = new Command("cookies", "Print or empty an environment's cookie jar") { _name, _reveal, clear };
        return Acting(command, (parsed, store, stored) =>
        {
            if (parsed.GetValue(clear))
            {
                store.Environments.SaveJar(stored.Id, []);
            }

            foreach (var cookie in store.Environments.LoadJar(stored.Id))
            {
                var value = parsed.GetValue(_reveal) ? cookie.Value : Secrets.Mask;
                Console.WriteLine($"{Printable.Of($"{cookie.Domain}{cookie.Path}")}\t{Printable.Of($"{cookie.Name}={value}")}");
            }
        });
    }

    private Command Delete() =>
        Acting(
            new("delete", "Delete an environment and its cookies") { _name },
            (_, store, stored) => store.Environments.Delete(stored.Id));

    private Command Acting(Command command, Action<ParseResult, Store, StoredEnvironment> action)
    {
        command.SetAction(parsed => StoreAccess.Use(store =>
        {
            var stored = StoreAccess.Environment(Candidates(parsed, store), found => found.Name, parsed.GetRequiredValue(_name));
            action(parsed, store, stored);
            return ExitCode.Success;
        }));
        return command;
    }

    private long? Owner(ParseResult parsed, Store store) =>
        parsed.GetValue(_collection) is { } collection ? StoreAccess.Resolve(store, collection)[0].Collection.Id : null;

    /// <summary>Without --collection a name means the shared environment, or else the only one that has it.</summary>
    private List<StoredEnvironment> Candidates(ParseResult parsed, Store store)
    {
        var all = store.Environments.List();
        if (Owner(parsed, store) is { } owner)
        {
            return [.. all.Where(stored => stored.CollectionId == owner)];
        }

        var name = parsed.GetRequiredValue(_name);
        var named = all.Where(stored => stored.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).ToList();
        return named.DistinctBy(stored => stored.CollectionId).Count() > 1
            && named.TrueForAll(stored => stored.CollectionId is not null)
            ? throw new UsageException($"several collections have an environment '{name}'. Say which with --collection.")
            : [.. all.OrderBy(stored => stored.CollectionId is not null)];
    }
}
