using System.Globalization;
using System.Text.RegularExpressions;
using Workbench.Engine.Curl.Shell;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.HttpFiles;

/// <summary>Reads the .http files of VS Code's REST Client and of JetBrains IDEs.</summary>
internal sealed partial class HttpFileReader
{
    private readonly ImportSource _source;
    private readonly HttpFileVariables _variables;
    private readonly List<(SavedRequest Saved, string? Id)> _requests = [];

    public HttpFileReader(ImportSource source)
    {
        _source = source;
        _variables = new(source);
    }

    /// <summary>Whether a line could only be in a .http file.</summary>
    public static bool IsTelling(string line) => TellingLine().IsMatch(line);

    /// <summary>Reads JetBrains' <c>http-client.env.json</c>.</summary>
    public static Collection ReadEnvironments(JsonItem root, ImportSource source)
    {
        var variables = new HttpFileVariables(source);
        var isPrivate = source.Name.Contains(".private.", StringComparison.Ordinal);
        var shared = root["$shared"];
        ValueList<Variable> Read(JsonItem environment) =>
        [
            .. environment.Members.Concat(shared.Members).DistinctBy(member => member.Name)
                .Select(member => ForeignTemplate.Variable(member.Name, variables.Read(member.Value.Value), isPrivate)),
        ];
        var environments = root.Members.Where(member => member.Value.IsObject && member.Name != "$shared");
        return new(new(source.Title), [.. environments.Select(member => new VariableSet(member.Name, Read(member.Value)))]);
    }

    public Collection Read(string text)
    {
        foreach (var block in HttpBlock.Split(text))
        {
            ReadBlock(block);
        }

        var items = _requests.Select(request => _variables.Links.WithCaptures(request.Saved, request.Id));
        return new(new(_source.Title) { Variables = [.. _variables.Defined], Items = [.. items] });
    }

    private void ReadBlock(HttpBlock block)
    {
        var preamble = new Preamble();
        while (block.Current is { } line)
        {
            _source.Place = $"Line {block.LineNumber}";
            if (!ReadPreambleLine(line.Trim(), block, preamble))
            {
                ReadRequest(block, preamble);
                return;
            }
        }
    }

    private bool ReadPreambleLine(string line, HttpBlock block, Preamble preamble)
    {
        if (Definition().Match(line) is { Success: true } definition)
        {
            _variables.Define(definition.Groups[1].Value, definition.Groups[2].Value);
        }
        else if (Directive().Match(line) is { Success: true } directive)
        {
            ReadDirective(directive.Groups[1].Value, directive.Groups[2].Value.Trim(), preamble);
        }
        else if (HttpBlock.IsComment(line))
        {
            preamble.Comments.Add(line.TrimStart('#', '/').Trim());
        }
        else if (line.StartsWith('<'))
        {
            _source.Notice("A pre-request script was left out.");
            block.TakeScript();
            return true;
        }
        else if (line.Split(' ')[0] is "import" or "run")
        {
            _source.Notice($"\"{Excerpt.Of(line)}\" was left out.");
        }
        else if (line != "")
        {
            return false;
        }

        block.Take();
        return true;
    }

    private void ReadDirective(string name, string value, Preamble preamble)
    {
        var settings = preamble.Settings;
        switch (name)
        {
            case "name" when value != "":
                preamble.Name = value;
                break;
            case "no-redirect":
                preamble.Settings = settings with { Redirects = default };
                break;
            case "no-cookie-jar":
                preamble.Settings = settings with { Cookies = new() { NoSharedJar = true } };
                break;
            case "timeout" when Seconds(value) is { } seconds:
                preamble.Settings = settings with { Limits = settings.Limits with { MaxSeconds = seconds } };
                break;
            case "connection-timeout" when Seconds(value) is { } seconds:
                preamble.Settings = settings with { Limits = settings.Limits with { ConnectSeconds = seconds } };
                break;
            default:
                _source.Notice($"The directive @{Excerpt.Of($"{name} {value}")} was left out.");
                break;
        }
    }

    private static double? Seconds(string text) => Duration().Match(text) is { Success: true } match
        ? double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) * (match.Groups[2].Value == "m" ? 60 : 1)
            / (match.Groups[2].Value == "ms" ? 1000 : 1)
        : null;

    private void ReadRequest(HttpBlock block, Preamble preamble)
    {
        var requests = block.Current!.TrimStart().StartsWith("curl ", StringComparison.Ordinal)
            ? ReadCurl(block)
            : new HttpMessageReader(block, _source, _variables).Read(preamble.Settings);
        var description = string.Join('\n', preamble.Comments).Trim();
        foreach (var request in requests)
        {
            var saved = new SavedRequest(preamble.Name ?? block.Title ?? UrlText.NameOf(request), request)
            {
                Description = description == "" ? null : description,
            };
            _requests.Add((ReadHandlers(block, saved), preamble.Name));
        }

        _variables.Links.Pass(preamble.Name ?? "");
    }

    /// <summary>Braces in a curl command are references here, as they are in the rest of the file.</summary>
    private IEnumerable<Request> ReadCurl(HttpBlock block)
    {
        var line = block.LineNumber;
        try
        {
            var pasted = PastedCurl.Read(string.Join('\n', block.TakeWhile(_ => true)));
            foreach (var notice in pasted.Notices)
            {
                _source.Notice(notice);
            }

            return pasted.Requests.Select(
                request => RequestJson.MapText(request, (_, text) => _variables.Read(text.Replace("{{!", "{{"))));
        }
        catch (ShellException error)
        {
            throw _source.Error(error.Message, line + error.Line - 1);
        }
    }

    private SavedRequest ReadHandlers(HttpBlock block, SavedRequest saved)
    {
        while (block.Current is { } line)
        {
            _source.Place = $"Line {block.LineNumber}";
            if (line.StartsWith("> ", StringComparison.Ordinal) || line.StartsWith(">{%", StringComparison.Ordinal))
            {
                saved = ResponseScript.Read(block.TakeScript(), _source).AddTo(saved);
            }
            else if (block.Take().Trim() != "" && !HttpBlock.IsComment(line))
            {
                _source.Notice($"\"{Excerpt.Of(line)}\" was left out.");
            }
        }

        return saved;
    }

    [GeneratedRegex(
        @"^\s*(?:(?:GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS|TRACE|GRAPHQL|WEBSOCKET)\s+\S"
        + @"|(?:(?:[A-Z]+|get|post|put|patch|delete)\s+)?(?:https?://|\{\{)|@[\w.-]+\s*=|< \{%)")]
    private static partial Regex TellingLine();

    [GeneratedRegex(@"^@([^\s=]+)\s*=\s*(.*)")]
    private static partial Regex Definition();

    [GeneratedRegex(@"^(?:#+|/{2,})\s*@([\w-]+)\s*=?(.*)")]
    private static partial Regex Directive();

    [GeneratedRegex(@"^([0-9]{1,9}) *(ms|s|m)?\z")]
    private static partial Regex Duration();

    /// <summary>What the lines above a request say about it.</summary>
    private sealed class Preamble
    {
        public string? Name { get; set; }
        public List<string> Comments { get; } = [];
        public Request Settings { get; set; } = new() { Url = "", Redirects = new() { Follow = true } };
    }
}
