using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Workbench.App.Cli.Completions;
using Workbench.App.Cli.Running;
using Workbench.App.Demo;
using Workbench.Engine;

namespace Workbench.App.Cli;

/// <summary>Workbench's own commands. Those that take curl's arguments are listed here for help, but never parsed here.</summary>
internal static class CommandLine
{
    private const string Description = """
        A terminal workbench for requests. It shows every hop, behaves as curl does, and replays what you save.
        With no command, or with a URL, it opens the screen. To look around, try 'workbench demo'.
        """;

    public static Command CreateRoot() => new("workbench", Description)
    {
        TakingCurlArguments("open", "Open the screen with a curl command's request loaded"),
        DemoCommand.Create(),
        TakingCurlArguments("curl", "Do what curl does, with its options, output and exit codes"),
        TakingCurlArguments("trace", "Print a transfer's timeline as text, or with --json as JSON"),
        ListCommand.Create(),
        RunCommand.Create(),
        EnvCommand.Create(),
        HistoryCommand.Create(),
        ImportCommand.Create(),
        ExportCommand.Create(),
        BackupCommands.CreateBackup(),
        BackupCommands.CreateRestore(),
        CompletionsCommand.Create(),
        new HelpOption(),
        new VersionOption { Action = new PrintVersion() },
    };

    public static int Run(string[] args)
    {
        var words = args switch
        {
            ["help", .. var topic] => [.. topic, "--help"],
            ["run", ..] => RunCommand.WithParallelCount(args),
            _ => args,
        };

        // An argument may start with @, as a collection's name can, and must not be read as a file of more arguments.
        var parsed = CreateRoot().Parse(words, new() { ResponseFileTokenReplacer = null });
        return parsed.Action is ParseErrorAction || (parsed.Action is not HelpAction && UnknownOption(parsed) is not null)
            ? throw new UsageException(Explain(parsed))
            : parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
    }

    private static Command TakingCurlArguments(string name, string description) =>
        new(name, description) { new Argument<string[]>("CURL-ARGS") };

    /// <summary>The parser takes an option that it does not know for the command's argument.</summary>
    private static string? UnknownOption(ParseResult parsed)
    {
        var afterDashes = parsed.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash);
        return parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).Except(afterDashes)
            .Select(token => token.Value).FirstOrDefault(word => word is ['-', _, ..]);
    }

    private static string Explain(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var help = $"See '{FullName(command)} --help'.";
        var stray = UnknownOption(parsed) ?? (parsed.UnmatchedTokens is [var first, ..] ? first : null);
        return stray switch
        {
            ['-', _, ..] when command == parsed.RootCommandResult.Command =>
                $"unknown option '{OptionName(stray)}'. curl's options go after 'workbench curl' or 'workbench open'. {help}",
            ['-', _, ..] =>
                $"unknown option '{OptionName(stray)}'.{Closest(OptionName(stray), command.Options)} {help}",
            not null when command.Subcommands.Count > 0 =>
                $"unknown command '{stray}'.{Closest(stray, command.Subcommands)} {help}",
            not null => $"there are too many arguments. Put quotes around a name that has spaces. {help}",
            _ when command.Arguments.FirstOrDefault(argument => parsed.GetResult(argument)?.Errors.Any() == true) is { } missing
                && parsed.GetResult(missing)!.Tokens.Count == 0 => $"'{FullName(command)}' needs {missing.Name}. {help}",
            _ => $"{parsed.Errors[0].Message} {help}",
        };

        static string Closest(string word, IEnumerable<Symbol> known) =>
            Complaint.DidYouMean(word, known.Select(symbol => symbol.Name));

        // What follows the name may be a secret.
        static string OptionName(string word) => word[1] == '-' ? word.Split('=')[0] : word[..2];
    }

    private static string FullName(Command command) =>
        command.Parents.OfType<Command>().FirstOrDefault() is { } parent ? $"{FullName(parent)} {command.Name}" : command.Name;

    private sealed class PrintVersion : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            Console.WriteLine($"workbench {Product.Version}");
            return ExitCode.Success;
        }
    }
}
