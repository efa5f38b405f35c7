using System.CommandLine;
using Workbench.Engine.Text;
using Workbench.Storage.Database;
using Workbench.Storage.Database.Files;

namespace Workbench.App.Cli;

/// <summary><c>workbench backup</c> and <c>workbench restore</c>.</summary>
internal static class BackupCommands
{
    public static Command CreateBackup()
    {
        var file = new Argument<string?>("FILE")
        {
            Description = "Where to write it (default: workbench-DATE-TIME.zip here)",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var noHistory = new Option<bool>("--no-history") { Description = "Leave out history and baselines" };
        var command = new Command("backup", "Copy the store, secrets included, into one file") { file, noHistory };
        command.SetAction(parsed => StoreAccess.Use(store =>
        {
            var name = $"workbench-{PrivateFile.TimeForName()}.zip";
            var path = parsed.GetValue(file) is [_, ..] given
                ? (Directory.Exists(given) ? Path.Combine(given, name) : given)
                : name;
            if (Path.GetFullPath(path) == store.CollectionFile.Path || Path.GetFullPath(path) == store.HistoryFile.Path)
            {
                throw new UsageException($"{path} is the store itself. Name another file for the backup.");
            }

            // The backup is renamed into place, which would replace a device or a link to one.
            if (path == "-" || Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd")
            {
                throw new UsageException("a backup goes to a regular file. Name one.");
            }

            NamedFile.CheckWritable(path);
            Backup.Write(store, path, withHistory: !parsed.GetValue(noHistory));
            Console.WriteLine(
                Printable.Of($"Backed up {Contents(store)} to {path}. It holds your secrets and is not encrypted."));
            return ExitCode.Success;
        }));
        return command;
    }

    public static Command CreateRestore()
    {
        var file = new Argument<string>("FILE") { Description = "A backup, or a collections file that was set aside" };
        var salvage = new Option<bool>("--salvage") { Description = "Take what can be read of a damaged collections file" };
        var command = new Command("restore", "Replace the store with a backup; what it replaces is kept") { file, salvage };
        command.SetAction(parsed => StoreAccess.Use(store =>
        {
            var path = parsed.GetRequiredValue(file);
            NamedFile.Read(path, name => File.OpenHandle(name)).Dispose();
            var replaced = Backup.Restore(store, path, parsed.GetValue(salvage));
            Console.WriteLine(Printable.Of($"Restored {Contents(store)} from {path}."));
            foreach (var kept in replaced)
            {
                Console.WriteLine(Printable.Of($"What was there is now {kept}"));
            }

            return ExitCode.Success;
        }));
        return command;
    }

    private static string Contents(Store store)
    {
        var outline = store.Collections.Outline();
        return $"{Units.Count(outline.Requests.Count(), "request")} in {Units.Count(outline.Collections.Count, "collection")}";
    }
}
