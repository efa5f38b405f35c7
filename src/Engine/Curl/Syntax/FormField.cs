using System.Text;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Curl.Syntax;

/// <summary>Reads what follows the equals sign of one -F: a word, then <c>;type=</c> and the other attributes.</summary>
internal sealed class FormField(string text, ParseContext context)
{
    private const string Blanks = " \t\r\n\v\f";

    private static readonly string[] Attributes = ["filename=", "encoder=", "headers=@", "headers=<", "headers="];

    private int _at;

    /// <summary>In a list of files a comma ends a part, as a semicolon ends a word.</summary>
    private string _stops = ";";

    private ReadOnlySpan<char> Rest => text.AsSpan(_at);

    public FormPart Read(string name)
    {
        if (Skip("@"))
        {
            _stops = ";,";
            List<FormPart> files = [ReadPart(PartSource.File)];
            while (Skip(","))
            {
                files.Add(ReadPart(PartSource.File));
            }

            return files is [var only] ? only with { Name = name } : new(name, Source: PartSource.Group) { Parts = [.. files] };
        }

        var source = Skip("(") ? PartSource.Group : Skip("<") ? PartSource.FileContent : PartSource.Text;
        var part = ReadPart(source) with { Name = name };
        if (source != PartSource.Text && part.FileName is not null)
        {
            context.Warn($"Field file name not allowed here: {part.FileName}");
            part = part with { FileName = null };
        }

        return source == PartSource.Group ? part with { Value = "", Encoder = null } : part;
    }

    private FormPart ReadPart(PartSource source)
    {
        var part = new FormPart("", ReadWord(), source);
        List<string> headers = [];
        var typeStart = -1;
        while (Skip(";"))
        {
            SkipBlanks();
            var attribute = Array.Find(Attributes, Skip);
            typeStart = attribute is not null ? -1 : typeStart >= 0 ? typeStart : StartType();
            if (attribute is "filename=" or "encoder=")
            {
                part = attribute == "filename=" ? part with { FileName = ReadWord() } : part with { Encoder = ReadWord() };
            }
            else if (attribute is not null)
            {
                headers.AddRange(attribute == "headers=" ? [ReadWord()] : ReadHeaders(ReadWord()));
            }
            else if (typeStart >= 0)
            {
                // Whatever follows a type and is no attribute, such as a charset, belongs to the type.
                SkipToStop();
                part = part with { ContentType = text.AsSpan(typeStart.._at).TrimEnd(Blanks).ToString() };
            }
            else if (ReadWord() is not "" and var unknown)
            {
                context.Warn($"skip unknown form field: {unknown}");
            }
        }

        return part with { Headers = [.. headers] };
    }

    private int StartType()
    {
        if (!Skip("type="))
        {
            return -1;
        }

        SkipBlanks();
        return Rest.IndexOfAny('/', ' ') is > 0 and var slash && Rest[slash..] is ['/', not (';' or ',' or ' ' or '\n'), ..]
            ? _at
            : throw CurlUsageException.BadUse("Illegally formatted content-type field!");
    }

    private string ReadWord()
    {
        SkipBlanks();
        var quoted = ReadQuoted();
        var start = _at;
        SkipToStop();
        var plain = text.AsSpan(start.._at).TrimEnd(Blanks);
        if (quoted is not null && !plain.IsEmpty)
        {
            context.Warn("Trailing data after quoted form parameter");
        }

        return quoted ?? plain.ToString();
    }

    /// <summary>Null when there is no opening quote or no closing one: the word is then taken as it stands.</summary>
    private string? ReadQuoted()
    {
        var word = new StringBuilder();
        for (var at = _at + 1; Rest.StartsWith('"') && at < text.Length; at++)
        {
            if (text[at] == '"')
            {
                _at = at + 1;
                return word.ToString();
            }

            word.Append(text.AsSpan(at) is ['\\', '\\' or '"', ..] ? text[++at] : text[at]);
        }

        return null;
    }

    /// <summary>One header a line. A line that starts with a space continues the one before, and # starts a comment.</summary>
    private List<string> ReadHeaders(string path)
    {
        List<string> headers = [];
        foreach (var raw in context.ReadText(path, $"Cannot read from {path}")?.Split('\n') ?? [])
        {
            var line = raw.TrimEnd();
            if (line.StartsWith(' ') && headers.Count > 0)
            {
                headers[^1] += line;
            }
            else if (line is [not '#', ..])
            {
                headers.Add(line);
            }
        }

        return headers;
    }

    private void SkipBlanks() => _at = text.Length - Rest.TrimStart(Blanks).Length;

    private void SkipToStop() => _at = Rest.IndexOfAny(_stops) is >= 0 and var stop ? _at + stop : text.Length;

    private bool Skip(string wanted)
    {
        var found = Rest.StartsWith(wanted, StringComparison.OrdinalIgnoreCase);
        _at += found ? wanted.Length : 0;
        return found;
    }
}
