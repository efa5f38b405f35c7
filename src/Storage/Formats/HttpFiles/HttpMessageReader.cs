using System.Text.RegularExpressions;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.HttpFiles;

/// <summary>Reads one request of a .http file: its request line, headers and body.</summary>
internal sealed partial class HttpMessageReader(HttpBlock block, ImportSource source, HttpFileVariables variables)
{
    private readonly RequestDraft _draft = new(source);

    /// <summary>Gives no request for a kind that we cannot send.</summary>
    public IEnumerable<Request> Read(Request settings)
    {
        var version = ReadRequestLine();
        ReadHeaders();
        var body = block.TakeWhile(line => !HttpBlock.IsHandler(line));
        if (_draft.Method == "GRPC")
        {
            source.Notice("A gRPC request was left out.");
            return [];
        }

        if (_draft.Url.StartsWith('/') && Remove(_draft.Find("Host")) is { } host)
        {
            var scheme = host.Value!.EndsWith(":443", StringComparison.Ordinal) ? "https" : "http";
            _draft.Url = $"{scheme}://{host.Value}{_draft.Url}";
        }

        var isGraphQl = _draft.Method == "GRAPHQL"
            || (_draft.Find("X-Request-Type") is { Value: "GraphQL" } mark && Remove(mark) is not null);
        new HttpBodyReader(_draft, source, variables).Read(body, isGraphQl);
        if (_draft.Method == "WEBSOCKET" && _draft.Body.Kind != BodyKind.None)
        {
            source.Notice("Its WebSocket messages are not sent. They are kept as a body that is switched off.");
            _draft.Body = _draft.Body with { Kind = BodyKind.None };
        }

        _draft.Method = _draft.Method switch { "GRAPHQL" => "POST", "WEBSOCKET" => "GET", var method => method };
        return [_draft.Build(settings with { Auth = ReadAuth(), Http = new() { Version = version } })];
    }

    private HttpVersionChoice ReadRequestLine()
    {
        var number = block.LineNumber;
        var line = block.Take().Trim()
            + string.Concat(block.TakeWhile(ContinuesUrl).Where(next => !HttpBlock.IsComment(next)).Select(next => next.Trim()));
        var version = Version().Match(line);
        var match = RequestLine().Match(version.Success ? line[..version.Index].TrimEnd() : line);
        if (!match.Success)
        {
            throw source.Error(
                $"\"{Excerpt.Of(line)}\" is not a request line. Write a method and a URL, or start a comment with #.", number);
        }

        _draft.Method = match.Groups["method"].Value.ToUpperInvariant();
        _draft.Url = variables.Read(match.Groups["url"].Value);
        return version.Groups[1].Value switch
        {
            "" => HttpVersionChoice.Default,
            "1.0" => HttpVersionChoice.Http10,
            "1.1" => HttpVersionChoice.Http11,
            _ => version.Groups[2].Success ? HttpVersionChoice.Http2PriorKnowledge : HttpVersionChoice.Http2,
        };
    }

    private static bool ContinuesUrl(string line) =>
        line.TrimStart() is ['?' or '&' or '/', ..] || HttpBlock.IsComment(line)
            || (line is [' ' or '\t', ..] && !HeaderLine().IsMatch(line) && line.Trim() != "");

    private void ReadHeaders()
    {
        while (block.Current is { } line && line.Trim() != "" && !HttpBlock.IsHandler(line))
        {
            if (HeaderLine().Match(line) is { Success: true } header)
            {
                _draft.AddHeader(variables.Read(header.Groups[1].Value), variables.Read(header.Groups[2].Value));
            }
            else if (!HttpBlock.IsComment(line))
            {
                throw source.Error(
                    $"\"{Excerpt.Of(line)}\" is not a header. Put an empty line before a body, and ### between requests.",
                    block.LineNumber);
            }

            block.Take();
        }
    }

    /// <summary>
    /// These files may give a user and password in the clear, for the client to encode or to answer a challenge with.
    /// </summary>
    private AuthOptions ReadAuth()
    {
        var header = _draft.Find("Authorization");
        var words = header?.Value?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [];
        string Setting(string name) =>
            words.FirstOrDefault(word => word.StartsWith(name, StringComparison.Ordinal))?[name.Length..] ?? "";
        var auth = (words.FirstOrDefault()?.ToLowerInvariant(), words) switch
        {
            ("basic", [_, var login, .. var rest]) when login.Split(':', 2) is [var user, var password] =>
                ImportedAuth.Password(AuthSchemes.Basic, user, string.Join(' ', rest.Prepend(password))),
            ("basic", [_, var user, _, ..]) => ImportedAuth.Password(AuthSchemes.Basic, user, string.Join(' ', words[2..])),
            ("digest", [_, var user, _, ..]) when !user.Contains('=') =>
                ImportedAuth.Password(AuthSchemes.Digest, user, string.Join(' ', words[2..])),
            ("ntlm", [_, var user, _, ..]) => ImportedAuth.Password(AuthSchemes.Ntlm, user, string.Join(' ', words[2..])),
            ("aws", [_, var id, var key, ..]) =>
                ImportedAuth.Aws(id, key, Setting("region:"), Setting("service:"), Setting("token:")),
            _ => null,
        };
        if (auth is not null)
        {
            Remove(header);
            _draft.Headers.AddRange(auth.Headers);
        }

        return auth?.Options ?? default;
    }

    private Header? Remove(Header? header) => header is not null && _draft.Headers.Remove(header) ? header : null;

    [GeneratedRegex(
        @"^(?:(?<method>[A-Z][A-Z_-]+|(?i:get|post|put|patch|delete|head|options))\s+(?<url>\S.*)"
        + @"|(?<url>(?:\w+://|\{\{|/|localhost\b|[\w-]+\.\w).*))\z")]
    private static partial Regex RequestLine();

    [GeneratedRegex(@"\sHTTP/([0-9](?:\.[0-9])?)( \(Prior Knowledge\))?\z")]
    private static partial Regex Version();

    [GeneratedRegex(@"^\s*((?>[\w!$%&'*+.^`|~-]+|\{\{[^{}]*\}\})+)\s*:(?!//)(.*)")]
    private static partial Regex HeaderLine();
}
