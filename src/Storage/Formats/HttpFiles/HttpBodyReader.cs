using System.Text.RegularExpressions;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Storage.Formats.Importing;

namespace Workbench.Storage.Formats.HttpFiles;

/// <summary>Reads the lines below a request's headers as the kind of body that its Content-Type calls for.</summary>
internal sealed partial class HttpBodyReader(RequestDraft draft, ImportSource source, HttpFileVariables variables)
{
    public static bool NamesFile(string line) => FileLine().IsMatch(line);

    public void Read(List<string> lines, bool isGraphQl)
    {
        var type = MediaType.Of(draft.ContentType);
        var hasComments = MediaType.IsJson(type) || type == MediaType.Form;
        lines = Trimmed(hasComments && !isGraphQl ? lines.FindAll(line => !HttpBlock.IsComment(line)) : lines);
        if (lines.Count == 0)
        {
            return;
        }

        var boundary = Boundary().Match(draft.ContentType ?? "");
        var lineEnd = type.StartsWith("multipart/", StringComparison.Ordinal) ? "\r\n" : "\n";
        draft.Body = lines switch
        {
            [var only] when FileOf(only) is { } path => new() { Kind = BodyKind.File, Path = path },
            _ when isGraphQl => GraphQl(lines),
            _ when type == MediaType.Form && Fields(lines) is { } fields => new() { Kind = BodyKind.Form, Fields = fields },
            _ when type == MediaType.Multipart && Parts(lines, "--" + boundary.Groups[1].Value) is [_, ..] parts =>
                new() { Kind = BodyKind.Multipart, Parts = parts },
            _ => new() { Kind = BodyKind.Text, Text = Text(lines, lineEnd) },
        };
    }

    /// <summary>Comments at the end are about the next request.</summary>
    private static List<string> Trimmed(List<string> lines)
    {
        var end = lines.FindLastIndex(line => line.Trim() != "" && !HttpBlock.IsComment(line)) + 1;
        return end == 0 ? [] : lines[lines.FindIndex(line => line.Trim() != "")..end];
    }

    private string Text(List<string> lines, string lineEnd)
    {
        if (lines.Find(line => NamesFile(line) && line.Contains("./", StringComparison.Ordinal)) is { } line)
        {
            source.Notice($"\"{Excerpt.Of(line)}\" is sent as text, since a file cannot be put in the middle of a body.");
        }

        return variables.Read(string.Join(lineEnd, lines));
    }

    private string? FileOf(string line)
    {
        if (FileLine().Match(line) is not { Success: true } match)
        {
            return null;
        }

        if (line[1] == '@')
        {
            source.Notice($"Variables inside {Excerpt.Of(match.Groups[1].Value)} are not filled in.");
        }

        return source.Beside(variables.Read(match.Groups[1].Value.Trim()));
    }

    /// <summary>The variables are the JSON object after the last empty line.</summary>
    private Body GraphQl(List<string> lines)
    {
        var gap = lines.FindLastIndex(line => line.Trim() == "");
        var hasVariables = gap >= 0 && JsonStart().IsMatch(string.Concat(lines[gap..]));
        return new()
        {
            Kind = BodyKind.GraphQl,
            Text = Text(hasVariables ? Trimmed(lines[..gap]) : lines, "\n"),
            Variables = hasVariables ? Text(lines[(gap + 1)..], "\n") : null,
        };
    }

    private ValueList<Field>? Fields(List<string> lines)
    {
        var pairs = variables.Read(string.Concat(lines.Select(line => line.Trim()))).Split('&')
            .Select(pair => pair.Split('=', 2, StringSplitOptions.TrimEntries)).ToList();
        return pairs.TrueForAll(pair => pair.Length == 2)
            ? [.. pairs.Select(pair => new Field(Decode(pair[0]), Decode(pair[1])))]
            : null;
    }

    private static string Decode(string template) =>
        Template.MapLiterals(template, text => Template.Escape(Percent.Decode(text.Replace("{{!", "{{").Replace('+', ' '))));

    private ValueList<FormPart> Parts(List<string> lines, string delimiter)
    {
        var starts = lines.Index().Where(line => line.Item.TrimEnd() == delimiter || line.Item.TrimEnd() == delimiter + "--")
            .Select(line => line.Index).Append(lines.Count).ToList();
        var parts = starts.Zip(starts.Skip(1)).Where(part => lines[part.First].TrimEnd() == delimiter);
        return [.. parts.Select(part => Part(lines[(part.First + 1)..part.Second]))];
    }

    private FormPart Part(List<string> lines)
    {
        var headers = lines.TakeWhile(line => line.Trim() != "").Select(variables.Read).ToList();
        var content = lines[Math.Min(headers.Count + 1, lines.Count)..];
        string? Take(string name)
        {
            var header = headers.Find(line => line.StartsWith(name + ":", StringComparison.OrdinalIgnoreCase));
            return header is not null && headers.Remove(header) ? header[(name.Length + 1)..].Trim() : null;
        }

        var disposition = Parameter().Matches(Take("Content-Disposition") ?? "")
            .ToLookup(match => match.Groups[1].Value, match => match.Groups[2].Value);
        var (type, fileName) = (Take("Content-Type"), disposition["filename"].FirstOrDefault());
        var path = Trimmed(content) is [var only] ? FileOf(only) : null;
        var from = path is null ? PartSource.Text : fileName is null ? PartSource.FileContent : PartSource.File;
        return new(disposition["name"].FirstOrDefault() ?? "", path ?? Text(content, "\n"), from)
        {
            ContentType = type,
            FileName = fileName == Path.GetFileName(path) ? null : fileName,
            Headers = [.. headers],
        };
    }

    [GeneratedRegex(@"^<(?:@[\w-]*)?[ \t]+([^\s<>][^<>]*)\z")]
    private static partial Regex FileLine();

    [GeneratedRegex(@"boundary=""?([^"";]+)", RegexOptions.IgnoreCase)]
    private static partial Regex Boundary();

    [GeneratedRegex(@"\b(name|filename)=(?:""(?<2>[^""]*)""|(?<2>[^;\s]*))")]
    private static partial Regex Parameter();

    [GeneratedRegex(@"^\s*\{\s*[""}]")]
    private static partial Regex JsonStart();
}
