using Workbench.Engine.Curl;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;

namespace Workbench.Storage.Formats.Exporting;

/// <summary>The list of what an export format could not hold.</summary>
internal sealed class ExportNotices
{
    private readonly List<string> _notices = [];

    /// <summary>The request being written, which notices then name.</summary>
    public string? Place { get; set; }

    public IEnumerable<string> All => _notices.Distinct();

    /// <summary>A request's name in a format that has no folders. It is one line, so it is safe in a comment.</summary>
    public static string TitleOf(PlannedRequest planned) =>
        Printable.Of(string.Join(" / ", planned.Folders.Skip(1).Select(folder => folder.Name).Append(planned.Saved.Name)));

    public void Add(string text) => _notices.Add(Place is null ? text : $"{Place}: {text}");

    /// <summary>Names, by their curl options, the settings that remain once a writer has cleared those that it wrote.</summary>
    public void LeftOut(Request remaining)
    {
        var options = CurlArguments.From(remaining).SkipLast(1).Select(option => option[0]).Distinct().ToList();
        if (remaining.Auth is { Enabled: true, OAuth.Grant: not OAuthGrant.None })
        {
            options.Add("OAuth 2");
        }

        if (options.Count > 0)
        {
            Add($"The format has no place for {string.Join(", ", options)}.");
        }
    }

    public void LeftOut(IEnumerable<Check> checks, IEnumerable<Capture> captures)
    {
        if (checks.Count(check => !check.Disabled) is > 0 and var count)
        {
            Add($"The format has no place for {Units.Count(count, "check")}.");
        }

        foreach (var capture in captures.Where(capture => !capture.Disabled))
        {
            Add($"The format has no place for the capture of {{{{{capture.Variable}}}}}.");
        }
    }

    /// <summary>Rewrites a template for a tool whose references look like ours, but which cannot escape braces.</summary>
    /// <param name="nameFor">The tool's name for a reference, or null when it has none.</param>
    public string Convert(string template, Func<string, string?> nameFor)
    {
        if (template.Contains("{{!", StringComparison.Ordinal))
        {
            Add("It has braces that are meant as text, which the other tool may read as a variable.");
        }

        return Template.Expand(template, name =>
        {
            if (nameFor(name) is not { } converted)
            {
                converted = name.TrimStart('$').Replace('.', '_');
                Add($"{{{{{name}}}}} has no equivalent. Set the variable {converted} in the other tool.");
            }

            return "{{" + converted + "}}";
        });
    }
}
