using Workbench.App.Cli.Curl.Reports;
using Workbench.App.Posix;
using Workbench.Engine.Curl;
using Workbench.Engine.Transfers;

namespace Workbench.App.Cli.Curl;

/// <summary><c>workbench curl</c>: curl's command line, with its output and exit codes.</summary>
internal static class CurlProgram
{
    public static int Run(string[] arguments)
    {
        var console = new CurlConsole();
        try
        {
            var command = CurlCommand.Parse(ProcessArguments.Restore(arguments), console.Host);
            if (command.Question is { } question)
            {
                console.Output.Print(CurlHelp.Answer(question));
                return 0;
            }

            if (arguments.Length == 0 && command.Operations[0].Slots.Count == 0)
            {
                console.PointToHelp();
                return (int)ErrorCode.BadUsage;
            }

            using var run = new CommandRun(command, console);
            return (int)run.Execute();
        }
        catch (CurlUsageException error)
        {
            console.Report(error);
            return (int)error.Code;
        }
    }
}
