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
    /// <summary>A run passes cookies from one request to the next, so the commands of a script share a jar too.</summary>
    public const string SharedJar =
        """jar=$(mktemp); trap 'rm -f "$jar"' EXIT; curl() { command curl -b "$jar" -c "$jar" "$@"; }""";

    private readonly Placeholders _placeholders = new();
    private readonly HashSet<string> _captured = [];
    private readonly SortedSet<string> _needed = new(StringComparer.Ordinal);

    public string Write(Collection collection, VariableSet? environment)
    {
        var requests = PlannedRequest.AllIn(collection.Root)
            .Select(planned => (Planned: planned, Template: Inheritance.Of(planned.Saved, planned.Folders).Request)).ToList();
        var sharesJar = requests.Count(request => UsesSharedJar(request.Template)) > 1;
        var commands = new StringBuilder(sharesJar ? SharedJar + "\n" : "");
        foreach (var (planned, template) in requests)
        {
            notices.Place = planned.Path;
            var variables = planned.Folders.SelectMany(folder => folder.Variables).Concat(environment?.Variables ?? []);
            var program = sharesJar && !UsesSharedJar(template) ? "command curl" : "curl";
            commands.Append("\n# ").Append(ExportNotices.TitleOf(planned)).Append('\n')
                .Append(CurlScript.Write(Fill(WithoutOAuth(template), [.. variables]), program)).Append('\n');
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

    private static bool UsesSharedJar(Request request) =>
        request.Cookies is { NoSharedJar: false, JarFile: null, Files.Count: 0 };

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
        var used = RequestTexts.References(template).Union(RequestTexts.References(definitions.Select(each => each.Value)));
        var known = new Scope(definitions);
        var open = used.Where(name => _captured.Contains(name) || known.Find(name) is null or { Value: Secrets.Mask })
            .Select(name => new Definition(name, _placeholders.For(name), "", Literal: true));
        var expansion = new Expansion(new([.. definitions, .. open]));
        var options = template.CommandOptions
            .Select(option => option.Value is null ? option : option with { Value = expansion.Expand(option.Value) });
        var request = expansion.Expand(template) with { CommandOptions = [.. options] };
        if (expansion.Problem is { } problem)
        {
            notices.Add(problem);
        }

        if (RequestTexts.References(template).Any(name => name.StartsWith('$')))
        {
            notices.Add("Generated values were made once, and are the same each time the script runs.");
        }

        var filled = RequestJson.MapText(request, (_, text) => _placeholders.ToTemplate(text));
        _needed.UnionWith(RequestTexts.References(filled).Select(CurlScript.VariableFor));
        return filled;
    }
}
