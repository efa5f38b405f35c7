using System.Text;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Storage.Formats.Exporting;

namespace Workbench.Storage.Formats.HttpFiles;

/// <summary>Writes a .http file in the dialect of VS Code's REST Client, most of which JetBrains IDEs read too.</summary>
internal sealed class HttpFileWriter(ExportNotices notices)
{
    private const string Boundary = "WorkbenchFormBoundary";

    private readonly StringBuilder _text = new();
    private readonly Dictionary<string, string> _captured = [];

    public string Write(Collection collection, VariableSet? environment)
    {
        var variables = new FlatVariables(collection.Root, environment);
        foreach (var variable in variables.All.Where(variable => !variable.Disabled))
        {
            notices.Place = variable.Name;
            Line(OneLine($"@{variable.Name} = {Convert(variable.Value)}"));
        }

        foreach (var (index, planned) in PlannedRequest.AllIn(collection.Root).Index())
        {
            notices.Place = planned.Path;
            WriteRequest(planned, PlainRequest.Of(variables.Fill(planned), notices), $"request{index + 1}");
        }

        return _text.ToString();
    }

    private void WriteRequest(PlannedRequest planned, PlainRequest plain, string id)
    {
        var request = plain.Request;
        _text.Append(_text.Length == 0 ? "" : "\n");
        Line($"### {ExportNotices.TitleOf(planned)}");
        foreach (var line in planned.Saved.Description?.Split('\n') ?? [])
        {
            Line($"# {Printable.Of(line.TrimEnd().TrimStart('@'))}".TrimEnd());
        }

        var captures = planned.Saved.Captures.Where(capture => !capture.Disabled).ToList();
        Line(captures.Count > 0 ? $"# @name {id}" : null);
        Line(request.Redirects.Follow ? null : "# @no-redirect");
        Line(request.Cookies.NoSharedJar ? "# @no-cookie-jar" : null);
        Line(request.Limits.MaxSeconds is { } most ? $"# @timeout {(long)(most * 1000)} ms" : null);
        Line(request.Limits.ConnectSeconds is { } connect ? $"# @connection-timeout {(long)(connect * 1000)} ms" : null);
        Line($"{OneLine(plain.Method)} {OneLine(Convert(request.Url))}{VersionOf(request.Http.Version)}");
        var authorization = Authorization(request.Auth);
        Line(authorization is null ? null : $"Authorization: {OneLine(Convert(authorization))}");
        WriteHeadersAndBody(request);

        notices.LeftOut(plain.Settings with
        {
            Auth = authorization is null ? request.Auth : default,
            Redirects = request.Redirects with { Follow = false },
            Limits = request.Limits with { MaxSeconds = null, ConnectSeconds = null },
            Http = request.Http with { Version = default },
        });
        notices.LeftOut(planned.Saved.Checks, captures.Where(capture => !Link(capture, id)).ToList());
    }

    private bool Link(Capture capture, string id)
    {
        var part = capture.Subject switch
        {
            Subject.JsonPath => $"body.{capture.Argument}",
            Subject.Header => $"headers.{capture.Argument}",
            Subject.Body => "body.*",
            _ => null,
        };
        if (part is not null)
        {
            _captured[capture.Variable] = $"{id}.response.{OneLine(part)}";
        }

        return part is not null;
    }

    private static string VersionOf(HttpVersionChoice version) => version switch
    {
        HttpVersionChoice.Default => "",
        HttpVersionChoice.Http10 => " HTTP/1.0",
        HttpVersionChoice.Http11 => " HTTP/1.1",
        HttpVersionChoice.Http2 => " HTTP/2",
        _ => " HTTP/2 (Prior Knowledge)",
    };

    private static string? Authorization(AuthOptions auth) => auth switch
    {
        { Enabled: false } or { OAuth.Grant: not OAuthGrant.None } => null,
        { Schemes: AuthSchemes.Bearer or AuthSchemes.None, Token: { } token } => $"Bearer {token}",
        { User: null } or { Password: null } => null,
        { Schemes: AuthSchemes.None or AuthSchemes.Basic } => $"Basic {BasicLogin($"{auth.User}:{auth.Password}")}",
        { Schemes: AuthSchemes.Digest } => $"Digest {auth.User} {auth.Password}",
        { Schemes: AuthSchemes.Ntlm } => $"NTLM {auth.User} {auth.Password}",
        { Schemes: AuthSchemes.AwsSigV4 } => $"AWS {auth.User} {auth.Password}" + (auth.AwsSigV4 ?? "").Split(':') switch
        {
            [_, _, var region, var service] => $" region:{region} service:{service}",
            [_, _, var region] => $" region:{region}",
            _ => "",
        },
        _ => null,
    };

    /// <summary>Left readable for the client to encode, unless a space would make the client split it wrongly.</summary>
    private static string BasicLogin(string login) =>
        login.Contains(' ') && !Template.References(login).Any() ? System.Convert.ToBase64String(RawText.Encode(login)) : login;

    private void WriteHeadersAndBody(Request request)
    {
        var body = request.Body;
        var type = request.Headers.Find("Content-Type");
        var replaced = body.Kind == BodyKind.Multipart ? type : null;
        foreach (var header in request.Headers.Where(header => header.Value is not null && header != replaced))
        {
            Line(OneLine(Convert($"{(header.Disabled ? "# " : "")}{header.Name}: {header.Value}")).TrimEnd());
        }

        var (label, text) = body.Kind switch
        {
            BodyKind.Text => (null, Checked(body.Text ?? "", type?.Value)),
            BodyKind.File => (null, $"< {OneLine(body.Path ?? "")}"),
            BodyKind.Form => (type is null ? $"Content-Type: {MediaType.Form}" : null, UrlText.Encode(body.Fields)),
            BodyKind.GraphQl => ("X-Request-Type: GraphQL", Checked($"{body.Text}\n\n{body.Variables}".Trim(), null)),
            BodyKind.Multipart =>
                ($"Content-Type: {type?.Value ?? MediaType.Multipart}; boundary={Boundary}", Encode(body.Parts)),
            _ => ((string?)null, ""),
        };
        Line(label is null ? null : OneLine(label));
        Line(text == "" ? null : "\n" + Convert(text));
    }

    private string Encode(ValueList<FormPart> parts)
    {
        var lines = new List<string>();
        foreach (var part in parts.Where(part => !part.Disabled))
        {
            var fileName = part.FileName ?? (part.Source == PartSource.File ? Path.GetFileName(part.Value) : null);
            var file = fileName is null ? "" : $"; filename={Quoted(fileName)}";
            string?[] headers =
            [
                $"Content-Disposition: form-data; name={Quoted(part.Name)}{file}",
                part.ContentType is null ? null : $"Content-Type: {part.ContentType}",
                .. part.Headers,
            ];
            var content = part.Source == PartSource.Text ? Checked(part.Value, null) : $"< {OneLine(part.Value)}";
            lines.AddRange([$"--{Boundary}", .. headers.OfType<string>().Select(OneLine), "", content]);
        }

        return string.Join('\n', [.. lines, $"--{Boundary}--"]);

        static string Quoted(string text) => $"\"{text.Replace("\"", "%22")}\"";
    }

    /// <summary>
    /// The format has no escapes. A line that would start a request or script, or read a file, gets a space before it.
    /// </summary>
    private string Checked(string text, string? contentType)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n');
        var safe = string.Join('\n', lines.Select(line =>
            HttpBlock.IsSeparator(line) || HttpBlock.IsHandler(line) || HttpBodyReader.NamesFile(line) ? " " + line : line));
        safe = string.Concat(safe.EnumerateRunes().Select(rune => rune.Value is '\n' or '\t' ? rune : Printable.Of(rune)));
        var losesComments = MediaType.IsJson(contentType) ? lines.Any(HttpBlock.IsComment) : HttpBlock.IsComment(lines[^1]);
        if (safe != text || losesComments || (text != "" && (lines[0].Trim() == "" || lines[^1].Trim() == "")))
        {
            notices.Add("The format cannot hold its body exactly: line ends, special lines or control characters differ.");
        }

        return safe;
    }

    private string Convert(string template) =>
        notices.Convert(template, name => _captured.GetValueOrDefault(name) ?? HttpFileVariables.NameFor(name));

    private string OneLine(string text)
    {
        var line = string.Join('\t', text.Split('\t').Select(Printable.Of));
        if (line != text)
        {
            notices.Add("Line breaks and control characters were replaced.");
        }

        return line;
    }

    private void Line(string? line) => _text.Append(line is null ? "" : line + "\n");
}
