using System.CommandLine;
using System.Text;
using Workbench.Engine.Text;
using Workbench.Storage.Formats;

namespace Workbench.App.Cli;

/// <summary><c>workbench import</c>: adds a file's requests to the store, all or none.</summary>
internal static class ImportCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "curl, Postman, OpenAPI, HAR, .http, Insomnia or an export; - is standard input",
        };
        var collection = new Option<string>("--collection") { Description = "Make or add to this collection", HelpName = "NAME" };
        var encoding = new Option<string>("--encoding") { Description = "A code page such as windows-1252", HelpName = "NAME" };
        var dryRun = new Option<bool>("--dry-run") { Description = "Say what would be imported, and store nothing" };
        var command = new Command("import", "Add the requests in a file to the store") { file, collection, encoding, dryRun };
        command.SetAction(parsed => StoreAccess.Use(store =>
        {
            var imported = Read(parsed.GetRequiredValue(file), CodePage(parsed.GetValue(encoding)));
            var summary = parsed.GetValue(dryRun)
                ? $"Found {imported.Contents} ({imported.Format}). Nothing was stored."
                : imported.Summary(imported.SaveTo(store, parsed.GetValue(collection)));
            foreach (var notice in imported.Notices)
            {
                Complaint.Write(Printable.Of(notice));
            }

            Console.WriteLine(Printable.Of(summary));
            return ExitCode.Success;
        }));
        return command;
    }

    private static ImportResult Read(string path, Encoding? codePage)
    {
        if (path == "-" && !Console.IsInputRedirected)
        {
            Complaint.Write("paste the text, then press Enter and Ctrl+D.");
        }

        try
        {
            return Importer.Read(path, codePage);
        }
        catch (ImportException error)
        {
            var isLegacy = error.Message.Contains("legacy code page", StringComparison.Ordinal);
            throw new UsageException(isLegacy ? $"{error.Message} Or name it with --encoding." : error.Message);
        }
    }

    private static Encoding? CodePage(string? name) => name is null ? null : TextFile.FindEncoding(name)
        ?? throw new UsageException($"there is no encoding '{name}'. Give a name such as windows-1252, iso-8859-2 or shift_jis.");
}
