using Workbench.App.Tui.Composer;
using Workbench.App.Tui.Themes;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Timeline;

/// <summary>
/// A request's method, URL, own headers and text body, written as on the wire so that they can be edited as one text.
/// </summary>
internal static class RequestText
{
    public static string Write(Request request)
    {
        var headers = request.Headers.Where(header => !header.Disabled)
            .Select(header => header.Value is null ? $"{header.Name}:\n" : $"{header.Name}: {header.Value}\n");
        var body = TextOf(request.Body) is { } text ? $"\n{text}" : "";
        return $"{request.EffectiveMethod()} {request.Url}\n{string.Concat(headers)}{body}";
    }

    /// <summary>Lays the text over a request. What the text does not show, such as auth or a file body, stays as it is.</summary>
    /// <exception cref="FormatException">Names the line that is wrong.</exception>
    public static Request Read(string text, Request original)
    {
        if (text == Write(original))
        {
            return original;
        }

        var parts = text.Split("\n\n", 2);
        var lines = parts[0].TrimEnd('\n').Split('\n');
        if (lines[0].Split(' ', 2, StringSplitOptions.TrimEntries) is not [[_, ..] method, var url]
            || !HeaderNames.IsToken(method) || UrlParser.TryParse(url) is null)
        {
            throw new FormatException("Line 1 must be a method and a URL, such as GET https://host/path.");
        }

        var (body, old) = (parts is [_, [_, ..] typed] ? typed : null, original.Body);
        var edited = original with
        {
            Url = url,
            Headers = [.. lines.Skip(1).Select((line, index) => ReadHeader(line, index + 2, original))],
            Body = body == TextOf(old) ? old
                : body is null ? default
                : new() { Kind = old.Kind == BodyKind.Json ? BodyKind.Json : BodyKind.Text, Text = body },
        };
        return edited.EffectiveMethod() == method ? edited : edited.WithMethod(method);
    }

    public static void Paint(string text, Span<Role> roles)
    {
        var start = 0;
        foreach (var line in text.Split("\n\n", 2)[0].Split('\n'))
        {
            var name = start == 0 ? line.Split(' ')[0] : line.Split(':')[0];
            roles.Slice(start, name.Length).Fill(start == 0 ? Theme.ForMethod(name) : Role.HeaderName);
            if (start > 0 && line.Length > name.Length + 2 && Secrets.IsSecretHeader(name))
            {
                roles.Slice(start, line.Length)[(name.Length + 2)..].Fill(Role.Secret);
            }

            start += line.Length + 1;
        }
    }

    private static string? TextOf(Body body) => body.Kind switch
    {
        BodyKind.Text or BodyKind.Json when body.Text is [_, ..] => body.Text,
        _ => null,
    };

    private static Header ReadHeader(string line, int number, Request original)
    {
        if (line.Split(':', 2, StringSplitOptions.TrimEntries) is not [var name, var value] || !HeaderNames.IsToken(name))
        {
            throw new FormatException($"Line {number} must be a header, such as Name: value. A blank line comes before a body.");
        }

        return value == "" && original.Headers.Find(name) is not { Value: "" } ? new(name) : new(name, value);
    }
}
