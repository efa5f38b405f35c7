using Workbench.Engine.Replay;
using Workbench.Engine.Transfers;

namespace Workbench.Storage.Formats.Importing;

/// <summary>
/// Other tools let a request point at part of another one's response. We turn that around: the other request captures the
/// value in a variable.
/// </summary>
internal sealed class ResponseLinks(ImportSource source)
{
    private readonly Dictionary<(string Request, Subject Subject, string? Argument), Capture> _captures = [];
    private readonly Dictionary<string, List<Capture>> _byRequest = [];
    private readonly HashSet<string> _names = [];
    private readonly HashSet<string> _passed = [];

    /// <summary>Notes that a request has been read, and so is replayed before those that follow.</summary>
    public void Pass(string request) => _passed.Add(request);

    /// <summary>The variable that will hold the value.</summary>
    /// <param name="request">Whatever the file identifies the request by.</param>
    /// <param name="title">The request's name.</param>
    public string Link(string request, string title, Subject subject, string? argument)
    {
        if (!_captures.TryGetValue((request, subject, argument), out var capture))
        {
            var part = argument?.TrimStart('$', '.') is [_, ..] path ? path : subject == Subject.FinalUrl ? "url" : "body";
            var name = ForeignTemplate.VariableName($"{title}.{part}").TrimEnd('_');
            name = _names.Add(name) ? name : $"{name}_{_captures.Count}";
            _captures[(request, subject, argument)] = capture = new(name, subject, argument, Secrets.IsSecretName(part));
            _byRequest.TryAdd(request, []);
            _byRequest[request].Add(capture);
        }

        if (!_passed.Contains(request))
        {
            source.Notice($"{ForeignTemplate.Reference(capture.Variable)} is captured by \"{title}\". Send that request first.");
        }

        return capture.Variable;
    }

    public SavedRequest WithCaptures(SavedRequest saved, string? request) =>
        request is not null && _byRequest.TryGetValue(request, out var captures)
            ? saved with { Captures = [.. saved.Captures, .. captures] }
            : saved;
}
