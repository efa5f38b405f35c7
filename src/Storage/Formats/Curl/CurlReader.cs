using Workbench.Engine.Curl;
using Workbench.Engine.Curl.Shell;
using Workbench.Engine.Curl.Syntax;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.Curl;

/// <summary>Reads scripts of curl commands, and curl's config files.</summary>
internal static class CurlReader
{
    public static bool IsConfigLine(string line) =>
        ConfigSyntax.Read(line).FirstOrDefault().Option is { } option
        && (option is ['-', not ('-' or ' '), ..] || OptionTable.Find(option.TrimStart('-')) is not null);

    public static Collection ReadScript(string text, ImportSource source)
    {
        try
        {
            var script = PastedCurl.Read(text.Replace(CurlScriptWriter.SharedJar, ""), keepVariables: true);
            var variables = script.Variables.Select(
                variable => ForeignTemplate.Variable(variable.Name, Template.Escape(variable.Value)));
            return new(Folder(script.Commands, script.Notices, source) with { Variables = [.. variables] });
        }
        catch (ShellException error)
        {
            throw source.Error(error.Message, error.Line);
        }
    }

    public static Collection ReadConfig(string text, ImportSource source)
    {
        try
        {
            var config = CurlCommand.ParseConfig(text, source.Name);
            var requests = config.Requests.Select(request => RequestJson.MapText(request, (_, value) => Template.Escape(value)));
            return new(Folder(requests.Select(request => new PastedCommand(request, null)), config.Notices, source));
        }
        catch (CurlUsageException error)
        {
            throw error.Message.StartsWith(source.Name + ":", StringComparison.Ordinal)
                ? new(error.Message)
                : source.Error(error.Message);
        }
    }

    private static Folder Folder(IEnumerable<PastedCommand> commands, IEnumerable<string> notices, ImportSource source)
    {
        foreach (var notice in notices)
        {
            source.Notice(notice);
        }

        return new(source.Title) { Items = [.. commands.Select(command => new SavedRequest(NameOf(command), command.Request))] };
    }

    private static string NameOf(PastedCommand command) =>
        command.Comment is [_, ..] comment ? Excerpt.Of(comment, 200) : UrlText.NameOf(command.Request);
}
