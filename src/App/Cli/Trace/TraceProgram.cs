using System.Runtime.InteropServices;
using System.Text.Json;
using Workbench.App.Cli.Curl;
using Workbench.App.Posix;
using Workbench.Engine.Curl;
using Workbench.Engine.Transfers;

namespace Workbench.App.Cli.Trace;

/// <summary><c>workbench trace</c>: runs a curl command, and prints its timeline in place of its output.</summary>
internal static class TraceProgram
{
    private const string Help = """
        Usage: workbench trace [--json] [--with-secrets] CURL-ARGS...

        Runs a curl command and prints every hop: why it happened, what changed, where the time went, and what looks wrong.
        The exit code is curl's. Ctrl+C stops the transfer and still prints the hops so far.

          --json          Print JSON. Put it first or last. Before a JSON value or @file, it is curl's own --json.
          --with-secrets  Show passwords, tokens and cookie values.
          -v              Add each hop's headers to the text.

        For curl's options, see 'workbench curl --help'.

        """;

    public static int Run(string[] arguments)
    {
        var words = ProcessArguments.Restore(arguments).ToList();
        var withSecrets = words.Remove("--with-secrets");
        var isFirst = words is ["--json", ..] && !IsJsonData(words.ElementAtOrDefault(1));
        var asJson = isFirst || words is [.., "--json"];
        if (asJson)
        {
            words.RemoveAt(isFirst ? 0 : words.Count - 1);
        }

        using var output = new Descriptor(1);
        using var nowhere = Descriptor.Open("/dev/null", "w");
        var console = new CurlConsole { Output = nowhere };
        try
        {
            var command = CurlCommand.Parse(words, console.Host);
            if (command.Question is not null)
            {
                output.Print(Help);
                return 0;
            }

            return (int)Trace(command, console, output, asJson, withSecrets);
        }
        catch (CurlUsageException error)
        {
            var message = withSecrets ? error.Explanation : Masked(error.Explanation, words);
            Complaint.Write($"{message}\nSee 'workbench trace --help'.");
            return (int)error.Code;
        }
    }

    /// <summary>Tells curl's <c>--json DATA</c> from ours followed by a URL, which may also open with a bracket.</summary>
    private static bool IsJsonData(string? word)
    {
        if (word is not ['{' or '[', ..])
        {
            return word is ['@', ..];
        }

        try
        {
            JsonDocument.Parse(word).Dispose();
            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    /// <summary>A malformed glob quotes its URL on a line of its own, and <c>--user=ann:pw</c> is quoted as unknown.</summary>
    private static string Masked(string explanation, List<string> words)
    {
        foreach (var word in words)
        {
            if (word.Split('=', 2) is [['-', '-', ..] option, _])
            {
                explanation = explanation.Replace(word, $"{option}={Secrets.Mask}");
            }
        }

        return string.Join('\n', explanation.Split('\n').Select(Secrets.MaskUrl));
    }

    private static ErrorCode Trace(CurlCommand command, CurlConsole console, Descriptor output, bool asJson, bool withSecrets)
    {
        using var stop = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            signal.Cancel = !stop.IsCancellationRequested;
            stop.Cancel();
        });

        var printed = 0;
        using var run = new CommandRun(command, console, (request, result) =>
        {
            using var finished = result;
            var trace = TransferTrace.Of(request, result, withSecrets);
            var gap = printed++ > 0 ? "\n" : "";
            output.Print(asJson ? TraceJson.Of(trace) : gap + TraceReport.Of(trace, command.Globals.Has("verbose")));
        });
        return run.Execute(stop.Token);
    }
}
