using Workbench.App.Tui;
using Workbench.Engine.Curl;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Storage.Database;

namespace Workbench.App.Cli;

/// <summary><c>workbench [URL]</c> and <c>workbench open CURL-ARGS</c>.</summary>
internal static class OpenCommand
{
    /// <summary>A URL alone makes a new request, which follows redirects and may hold variables.</summary>
    public static int RunUrl(string? url) => ScreenProgram.Run(new(WorkbenchHome.Find())
    {
        Requests = url is null ? [] : [Draft.Blank.Request with { Url = url }],
    });

    public static int Run(string[] args) =>
        args.Length == 0 ? RunUrl(null) : ScreenProgram.Run(StartFor(WorkbenchHome.Find(), args));

    /// <summary>The requests keep curl's defaults, and their braces are text, as they are to curl.</summary>
    /// <exception cref="UsageException">curl would refuse the arguments.</exception>
    public static ScreenStart StartFor(WorkbenchHome home, string[] args)
    {
        try
        {
            var command = CurlCommand.Parse(args is ["curl", _, ..] ? args[1..] : args);
            return new(home)
            {
                Requests =
                    [.. command.Requests.Select(request => RequestJson.MapText(request, (_, text) => Template.Escape(text)))],
                Notices = command.Notices,
            };
        }
        catch (CurlUsageException refusal)
        {
            throw new UsageException($"{refusal.Message}. See 'workbench curl --help'.");
        }
    }
}
