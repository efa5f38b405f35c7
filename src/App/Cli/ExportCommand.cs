using System.CommandLine;
using System.Text;
using Workbench.Engine.Text;
using Workbench.Storage.Formats;

namespace Workbench.App.Cli;

/// <summary><c>workbench export</c>: prints a collection, or part of one, for another tool or for git.</summary>
internal static class ExportCommand
{
    private static readonly string[] Formats = [.. Enum.GetNames<ExportFormat>().Select(name => name.ToLowerInvariant())];

    public static Command Create()
    {
        var path = new Argument<string>("COLLECTION") { Description = "A collection or a path in one" };
        var format = new Option<string>("--format") { Description = "The format; json, which loses nothing, unless set" };
        var environment = new Option<string>("--env") { Description = "Include this environment's values", HelpName = "NAME" };
        var withSecrets = new Option<bool>("--with-secrets") { Description = "Keep passwords, tokens and secret variables" };
        format.CompletionSources.Add(Formats);
        var command = new Command("export", "Print a collection as JSON, curl commands, a .http file or for Postman")
        {
            path, format, environment, withSecrets,
        };
        command.SetAction(parsed => StoreAccess.Use(store =>
        {
            var wanted = FormatOf(parsed.GetValue(format) ?? "json");
            var entries = StoreAccess.Resolve(store, parsed.GetRequiredValue(path));
            var values = parsed.GetValue(environment) is { } name
                ? StoreAccess.Environment(store.Environments.For(entries[0].Collection.Id), stored => stored.Name, name).Set
                : null;
            var export = Exporter.Write(ExportSelection.Load(store, entries), wanted, parsed.GetValue(withSecrets), values);
            NamedFile.Write("-", output => output.Write(Encoding.UTF8.GetBytes(export.Text)));
            foreach (var notice in export.Notices)
            {
                Complaint.Write(Printable.Of(notice));
            }

            return ExitCode.Success;
        }));
        return command;
    }

    private static ExportFormat FormatOf(string name) => Formats.Contains(name.ToLowerInvariant())
        ? Enum.Parse<ExportFormat>(name, ignoreCase: true)
        : throw new UsageException(
            $"there is no format '{name}'. The formats are {string.Join(", ", Formats)}; 'workbench run --har' writes HAR.");
}
