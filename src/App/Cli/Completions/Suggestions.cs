using System.CommandLine;
using System.CommandLine.Completions;
using Workbench.App.Cli.Curl.Reports;
using Workbench.Engine.Curl;
using Workbench.Storage.Database;

namespace Workbench.App.Cli.Completions;

internal sealed record Suggestion(string Word, string Summary = "");

/// <summary>What could complete the last word of a command line, from the command tree, the option table and the store.</summary>
internal static class Suggestions
{
    private static readonly string[] Methods = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];

    /// <param name="words">What follows the program's name. The last one may be empty.</param>
    public static IEnumerable<Suggestion> For(Command root, IReadOnlyList<string> words)
    {
        var (word, previous) = (words is [.., var last] ? last : "", words is [.., var before, _] ? before : "");
        List<Command> path = [root];
        foreach (var earlier in words.SkipLast(1))
        {
            path.AddRange(path[^1].Subcommands.Where(command => command.Name == earlier));
        }

        var candidates = path[^1].Arguments is [{ Name: "CURL-ARGS" }]
            ? OfCurl(path[^1].Name, previous, word)
            : OfCommand(path, previous, word);
        return candidates.Where(candidate => candidate.Word.StartsWith(word, StringComparison.Ordinal)).Distinct();
    }

    private static IEnumerable<Suggestion> OfCurl(string command, string previous, string word)
    {
        var options = OptionTable.All.Where(option => option.Support != OptionSupport.Refused);
        var open = options.FirstOrDefault(option => previous == option.Switch || previous == "--" + option.Name);
        if (open?.Argument is not null && !(command == "trace" && previous == "--json"))
        {
            return open.Name switch
            {
                "request" => Methods.Select(method => new Suggestion(method)),
                "help" => [new("all"), .. CurlHelp.Categories.Select(category => new Suggestion(category.Name, category.Title))],
                _ => [],
            };
        }

        IEnumerable<Suggestion> own = command == "trace" ? [new("--with-secrets", "Show passwords, tokens and cookies")] : [];
        return word.StartsWith('-')
            ? own.Concat(options.Select(option => new Suggestion("--" + option.Name, option.Summary)))
            : [];
    }

    private static IEnumerable<Suggestion> OfCommand(List<Command> path, string previous, string word)
    {
        var command = path[^1];
        var options = path.SelectMany(outer => outer.Options.Where(option => outer == command || option.Recursive)).ToList();
        if (options.Find(option => option.Name == previous) is { Arity.MinimumNumberOfValues: > 0 } open)
        {
            return open.Name switch
            {
                "--env" => Environments(),
                "--collection" => Entries(""),
                _ => open.GetCompletions(CompletionContext.Empty).Select(item => new Suggestion(item.Label)),
            };
        }

        if (word.StartsWith('-'))
        {
            return options.Select(option => new Suggestion(option.Name, option.Description ?? ""));
        }

        return command.Arguments.FirstOrDefault()?.Name switch
        {
            { } name when name.StartsWith("COLLECTION", StringComparison.Ordinal) => Entries(word),
            "NAME" when previous == command.Name => Environments(),
            _ => command.Subcommands.Where(inner => !inner.Hidden)
                .Select(inner => new Suggestion(inner.Name, inner.Description ?? "")),
        };
    }

    /// <summary>One level at a time, as with file names.</summary>
    private static IEnumerable<Suggestion> Entries(string word) => new Store(WorkbenchHome.Find()).Collections.Outline().Entries
        .Where(entry => entry.Path.LastIndexOf('/') < word.Length).Select(entry => new Suggestion(entry.Path));

    private static IEnumerable<Suggestion> Environments() =>
        new Store(WorkbenchHome.Find()).Environments.List().Select(stored => new Suggestion(stored.Name));
}
