using Workbench.App.Cli;
using Workbench.App.Cli.Curl;
using Workbench.App.Cli.Trace;
using Workbench.App.Tui.Terminal;
using Workbench.Storage.Database;
using Workbench.Storage.Formats;

namespace Workbench.App;

/// <summary>Picks the program to run. <c>curl</c> and <c>trace</c> are picked first, so that they pay for nothing else.</summary>
internal static class Program
{
    private static int Main(string[] args)
    {
        try
        {
            return args switch
            {
                _ when IsNamedCurl() => CurlProgram.Run(args),
                ["curl", .. var rest] => CurlProgram.Run(rest),
                ["trace", .. var rest] => TraceProgram.Run(rest),
                [] => OpenCommand.RunUrl(null),
                ["open", .. var rest] when rest is not ["--help" or "-h"] => OpenCommand.Run(rest),
                [var url] when LooksLikeUrl(url) => OpenCommand.RunUrl(url),
                _ => CommandLine.Run(args),
            };
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    /// <summary>A command is a plain word. What has a scheme, a dot, a port, a path or a variable is a URL.</summary>
    public static bool LooksLikeUrl(string word) =>
        word is not ['-' or '/' or '.', ..] && (word == "localhost" || word.AsSpan().ContainsAny(".:/{"));

    /// <summary>
    /// As a copy or through a link. Under the JIT the first argument is the assembly, and only /proc has the link's name.
    /// </summary>
    private static bool IsNamedCurl()
    {
        var invoked = Environment.GetCommandLineArgs()[0];
        if (invoked.EndsWith(".dll", StringComparison.Ordinal))
        {
            invoked = File.Exists("/proc/self/cmdline")
                ? File.ReadAllText("/proc/self/cmdline").Split('\0')[0]
                : Environment.ProcessPath;
        }

        return Path.GetFileName(invoked.AsSpan()) is "curl";
    }

    /// <summary>The message of an unforeseen exception is not shown, because it may quote a URL, a header or a body.</summary>
    private static int Fail(Exception error)
    {
        switch (error)
        {
            case UsageException or StoreException or ImportException:
                Complaint.Write(error.Message);
                return ExitCode.BadUsage;
            case IOException or UnauthorizedAccessException:
                Complaint.Write($"input or output failed: {error.Message}");
                return ExitCode.BadUsage;
            default:
                var log = CrashLog.Write(error) is { } path
                    ? $" Details for a bug report, with no request data, are in {path}"
                    : "";
                Complaint.Write(
                    $"an internal error ({error.GetType().Name}) stopped the command. What you have saved is safe.{log}");
                return ExitCode.InternalError;
        }
    }
}
