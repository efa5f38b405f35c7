using System.Text;
using Workbench.Engine.Curl.Shell;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;
using Workbench.Storage.Formats.Exporting;

namespace Workbench.Storage.Formats.Curl;

/// <summary>
/// Writes a bash script with one curl command a request. Each is filled in as a send would fill it in, so that curl sends the
/// same bytes. What is not known now (a secret, a capture, the environment) is read from a shell variable.
/// </summary>
internal sealed class CurlScriptWriter(ExportNotices notices)
{
    private readonly Placeholders _placeholders = new();
    private readonly HashSet<string> _captured = [];
    private readonly SortedSet<string> _needed = new(StringComparer.Ordinal);

    public string Write(Collection collection, VariableSet? environment)
    {
        var commands = new StringBuilder();
        foreach (var planned in PlannedRequest.AllIn(collection.Root))
        {
            notices.Place = planned.Path;
            var template = WithoutOAuth(Inheritance.Of(planned.Saved, planned.Folders).Request);
            var variables = planned.Folders.SelectMany(folder => folder.Variables).Concat(environment?.Variables ?? []);
            commands.Append("\n# ").Append(ExportNotices.TitleOf(planned)).Append('\n')
                .Append(CurlScript.Write(Fill(template, [.. variables]))).Append('\n');
            notices.LeftOut(planned.Saved.Checks, planned.Saved.Captures);
            _captured.UnionWith(planned.Saved.Captures.Where(capture => !capture.Disabled).Select(capture => capture.Variable));
        }

        notices.Place = null;
        if (_needed.Count > 0)
        {
            notices.Add($"The script stops unless these shell variables are set: {string.Join(", ", _needed)}.");
        }

        return $"#!/usr/bin/env bash\n{string.Concat(_needed.Select(name => $": \"${{{name}?}}\"\n"))}{commands}";
    }

    private Request WithoutOAuth(Request request)
    {
        if (request.Auth is not { Enabled: true, OAuth.Grant: not OAuthGrant.None })
        {
            return request;
        }

        notices.Add("curl cannot fetch an OAuth 2 token, so the command reads one from $ACCESS_TOKEN.");
        return request with { Auth = new() { Enabled = true, Schemes = AuthSchemes.Bearer, Token = "{{env.ACCESS_TOKEN}}" } };
    }

    /// <summary>A template again, in which only the references that the shell must fill in are left.</summary>
    private Request Fill(Request template, ValueList<Variable> variables)
    {
        var definitions = Scope.Define(variables, "").ToList();
        var used = RequestTexts.Of(template).Concat(definitions.Select(definition => definition.Value))
            .SelectMany(Template.References).Select(reference => reference.Name).Distinct().ToList();
        var known = new Scope(definitions);
        var open = used.Where(name => _captured.Contains(name) || known.Find(name) is null or { Value: Secrets.Mask });
        var expansion = new Expansion(new([.. definitions, .. open.Select(name => new Definition(name, _placeholders.For(name), "", Literal: true))]));
        var request = expansion.Expand(template) with
        {
            CommandOptions = [.. template.CommandOptions.Select(option => option with { Value = option.Value is null ? null : expansion.Expand(option.Value) })],
        };
        if (expansion.Problem is { } problem)
        {
            notices.Add(problem);
        }

        if (RequestTexts.Of(template).Any(text => Template.References(text).Any(reference => reference.Name.StartsWith('$'))))
        {
            notices.Add("Generated values were made once, and are the same each time the script runs.");
        }

        var filled = RequestJson.MapText(request, (_, text) => _placeholders.ToTemplate(text));
        _needed.UnionWith(RequestTexts.Of(filled).SelectMany(Template.References).Select(reference => CurlScript.VariableFor(reference.Name)));
        return filled;
    }
}
