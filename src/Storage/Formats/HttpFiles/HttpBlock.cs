namespace Workbench.Storage.Formats.HttpFiles;

/// <summary>The lines between two <c>###</c> separators, taken one at a time.</summary>
internal sealed class HttpBlock(string[] lines, int start, int end)
{
    private int _at = start;

    /// <summary>The words after the separator.</summary>
    public string? Title { get; } = start > 0 && lines[start - 1].Trim(' ', '\t', '#') is [_, ..] title ? title : null;

    /// <summary>Null at the end.</summary>
    public string? Current => _at < end ? lines[_at] : null;

    public int LineNumber => _at + 1;

    public static bool IsSeparator(string line) => line.StartsWith("###", StringComparison.Ordinal);

    public static bool IsComment(string line) => line.AsSpan().TrimStart() is ['#', ..] or ['/', '/', ..];

    /// <summary>JetBrains' response handlers, redirections to a file, and links to earlier responses end a body.</summary>
    public static bool IsHandler(string line) => line is ['>', '>', ' ' or '!', ..] or ['<', '>', ' ', ..]
        || (line.StartsWith('>') && line[1..].Trim() is ['{', '%', ..] or [.., '.', 'j', 's']);

    public static IEnumerable<HttpBlock> Split(string text)
    {
        var lines = text.Split('\n');
        for (int start = 0, at = 0; at <= lines.Length; at++)
        {
            if (at == lines.Length || IsSeparator(lines[at]))
            {
                yield return new(lines, start, at);
                start = at + 1;
            }
        }
    }

    public string Take() => lines[_at++];

    public List<string> TakeWhile(Func<string, bool> wanted)
    {
        var taken = new List<string>();
        while (Current is { } line && wanted(line))
        {
            taken.Add(Take());
        }

        return taken;
    }

    /// <summary>Takes a script between <c>{%</c> and <c>%}</c>, or the one line that names its file.</summary>
    public string TakeScript()
    {
        var script = Current!.Contains("{%", StringComparison.Ordinal)
            ? TakeWhile(line => !line.Contains("%}", StringComparison.Ordinal))
            : [];
        return string.Join('\n', Current is null ? script : script.Append(Take()));
    }
}
