using Workbench.Engine.Requests;

namespace Workbench.Engine.Curl.Syntax;

/// <summary>Gathers -F and --form-string options into a tree of parts, and writes such a tree as options again.</summary>
internal sealed class FormSyntax(ParseContext context)
{
    private const int DeepestNesting = 32;

    /// <summary>The multiparts that <c>name=(</c> has opened, the innermost on top of the body itself.</summary>
    private readonly Stack<(FormPart Group, List<FormPart> Parts)> _open = new([(new(), [])]);

    public void Add(string argument, bool isLiteral)
    {
        if (argument.Split('=', 2) is not [var name, var content])
        {
            throw CurlUsageException.BadUse("Illegally formatted input field!");
        }

        if (!isLiteral && argument == "=)")
        {
            Close();
            return;
        }

        var part = isLiteral ? new(name, content) : new FormField(content, context).Read(name);
        if (isLiteral || !content.StartsWith('('))
        {
            _open.Peek().Parts.Add(part);
        }
        else
        {
            _open.Push(_open.Count <= DeepestNesting
                ? (part, [])
                : throw CurlUsageException.BadUse($"multiparts are nested more than {DeepestNesting} deep"));
        }
    }

    public ValueList<FormPart> Finish()
    {
        while (_open.Count > 1)
        {
            Close();
        }

        return [.. _open.Peek().Parts];
    }

    public static IEnumerable<string[]> Write(ValueList<FormPart> parts) => parts.Where(part => !part.Disabled).SelectMany(Write);

    private static IEnumerable<string[]> Write(FormPart part)
    {
        var attributes = string.Concat([
            part.ContentType is null or "" ? "" : ";type=" + part.ContentType,
            part.FileName is null ? "" : ";filename=" + Word(part.FileName),
            part.Encoder is null ? "" : ";encoder=" + Word(part.Encoder),
            .. part.Headers.Select(header => ";headers=" + Word(header)),
        ]);
        return part.Source switch
        {
            PartSource.Group => [["-F", $"{part.Name}=({attributes}"], .. Write(part.Parts), ["-F", "=)"]],
            PartSource.File => [["-F", $"{part.Name}=@{Word(part.Value)}{attributes}"]],
            PartSource.FileContent => [["-F", $"{part.Name}=<{Word(part.Value)}{attributes}"]],
            _ when attributes == "" && !IsPlain(part.Value) => [["--form-string", $"{part.Name}={part.Value}"]],
            _ => [["-F", $"{part.Name}={Word(part.Value)}{attributes}"]],
        };
    }

    private static string Word(string text) => IsPlain(text) ? text : $"\"{text.Replace(@"\", @"\\").Replace("\"", "\\\"")}\"";

    private static bool IsPlain(string text) =>
        text is not ['@' or '<' or '(' or ')' or '"', ..] && text.AsSpan().IndexOfAny(';', ',') < 0 && text == text.Trim();

    private void Close()
    {
        var (group, parts) = _open.Count > 1 ? _open.Pop() : throw CurlUsageException.BadUse("no multipart to terminate!");
        _open.Peek().Parts.Add(group with { Parts = [.. parts] });
    }
}
