using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Storage.Formats.Importing;

/// <summary>
/// What a person should know before running a collection that someone else wrote: each local file and environment variable
/// that it would touch, and what it still lacks.
/// </summary>
internal sealed class ImportReview(Collection collection)
{
    private const int LongestShown = 500;
    private const int DeepestVariable = 32;

    private readonly List<Request> _requests = [.. CollectionWalk.Requests(collection.Root)];
    private readonly List<SavedRequest> _saved = [.. CollectionWalk.Items(collection.Root).OfType<SavedRequest>()];
    private readonly ILookup<string, Variable> _variables = CollectionWalk.Variables(collection).ToLookup(each => each.Name);
    private readonly Dictionary<string, string> _previews = [];

    public IEnumerable<string> Notices()
    {
        foreach (var file in Files().Distinct())
        {
            yield return Describe(file);
        }

        var texts = Texts().ToList();
        var used = RequestTexts.References(texts)
            .ToLookup(name => name.StartsWith(Scope.ProcessPrefix, StringComparison.Ordinal));
        foreach (var name in used[true])
        {
            yield return $"Reads the environment variable {name[Scope.ProcessPrefix.Length..]}.";
        }

        var unset = used[false].Where(name => name[0] != '$' && _variables[name].All(variable => variable.Disabled))
            .Except(_saved.SelectMany(saved => saved.Captures).Select(capture => capture.Variable)).ToList();
        if (unset.Count > 0 && _saved.Count > 0)
        {
            yield return $"Set these variables before sending: {string.Join(", ", unset)}.";
        }

        if (texts.Exists(text => text.Contains(Secrets.Mask, StringComparison.Ordinal)))
        {
            yield return $"Secrets were left out when the file was exported. Replace each {Secrets.Mask} before sending.";
        }
    }

    private IEnumerable<string> Texts() => _requests
        .Select(request => request with { DisabledParams = default, Headers = [.. request.Headers.Where(row => !row.Disabled)] })
        .SelectMany(RequestTexts.Of)
        .Concat(_variables.SelectMany(named => named).Select(variable => variable.Value))
        .Concat(_saved.SelectMany(saved => saved.Checks).SelectMany(check => new[] { check.Expected, check.Argument ?? "" }));

    /// <summary>An environment can turn any URL into a local one, so a variable that holds one counts too.</summary>
    private IEnumerable<FileUse> Files() => _requests.SelectMany(request => FileUse.In(request, Preview(request.Url, 0)))
        .Concat(_variables.SelectMany(named => named).Where(variable => FileUse.IsLocalUrl(variable.Value))
            .Select(variable => new FileUse(FileUse.Reads, variable.Value)));

    private string Describe(FileUse file)
    {
        var (written, path) = (Excerpt.Of(file.Path, LongestShown), Preview(file.Path, 0));
        var isPlain = !path.Contains("{{", StringComparison.Ordinal) && !path.StartsWith('~') && !FileUse.IsLocalUrl(path);
        var missing = file.Verb == FileUse.Reads && isPlain && !Path.Exists(path) ? ", which does not exist" : "";
        return $"{file.Verb} the file {written}{(path == written ? "" : $" ({path})")}{missing}.";
    }

    /// <summary>Only the start of each value is kept, so variables that repeat each other cost nothing here.</summary>
    private string Preview(string template, int depth)
    {
        string ValueOf(string name)
        {
            if (_previews.TryAdd(name, ForeignTemplate.Reference(name)) && depth < DeepestVariable
                && _variables[name].LastOrDefault(variable => !variable.Disabled) is { } defined)
            {
                _previews[name] = Preview(defined.Value, depth + 1);
            }

            return _previews[name];
        }

        return Excerpt.Of(Template.Expand(Excerpt.Of(template, LongestShown), ValueOf), LongestShown);
    }
}
