using System.CommandLine;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;
using Workbench.Storage.Database;

namespace Workbench.App.Cli;

/// <summary><c>workbench list</c>: one saved request a line.</summary>
internal static class ListCommand
{
    private const int WidestAligned = 60;

    public static Command Create()
    {
        var path = new Argument<string?>("COLLECTION")
        {
            Description = "A collection or a path in one",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var json = new Option<bool>("--json") { Description = "Print JSON" };
        var command = new Command("list", "List the saved requests") { path, json };
        command.SetAction(parsed => StoreAccess.Use(store =>
        {
            var roots = parsed.GetValue(path) is { } wanted
                ? StoreAccess.Resolve(store, wanted)
                : store.Collections.Outline().Collections;
            var requests = roots.SelectMany(root => root.Subtree()).Where(entry => !entry.IsFolder).ToList();
            if (parsed.GetValue(json))
            {
                JsonOutput.Print(output => output.WriteObjects("requests", requests, entry =>
                {
                    output.WriteString("path", entry.Path);
                    output.WriteString("method", entry.Label);
                    output.WriteString("url", Secrets.MaskUrl(entry.Url));
                }));
            }
            else
            {
                Print(requests);
            }

            return ExitCode.Success;
        }));
        return command;
    }

    /// <summary>Columns are aligned for a person, and separated by tabs for a program.</summary>
    private static void Print(List<Entry> requests)
    {
        var width = requests.Select(entry => entry.Path.Length).Where(length => length <= WidestAligned).DefaultIfEmpty().Max();
        using var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 16 << 10);
        foreach (var entry in requests)
        {
            var (path, method, url) =
                (Printable.Of(entry.Path), Printable.Of(entry.Label), Printable.Of(Secrets.MaskUrl(entry.Url)));
            output.WriteLine(
                Console.IsOutputRedirected ? $"{path}\t{method}\t{url}" : $"{path.PadRight(width)}  {method,-6} {url}");
        }

        if (requests.Count == 0 && !Console.IsOutputRedirected)
        {
            Complaint.Write("no requests are saved here. Save one on the screen with Ctrl+S, or use 'workbench import FILE'.");
        }
    }
}
