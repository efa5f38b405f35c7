using System.Text;
using Workbench.App.Posix;
using Workbench.Engine.Text;

namespace Workbench.App.Cli.Curl.Reports;

/// <summary>-w: a format with <c>%{variables}</c>, printed after each transfer.</summary>
internal sealed class WriteOut(string argument, CurlConsole console)
{
    private readonly string _format = argument is ['@', .. var path] ? Load(path, console) : argument;

    public void Write(TransferFacts facts)
    {
        var (text, target) = (new StringBuilder(), console.Output);
        List<Descriptor> files = [];
        for (var at = 0; at < _format.Length;)
        {
            var rest = _format.AsSpan(at);
            if (Directive(rest) is not var (kind, name))
            {
                at += AppendPlain(text, rest);
                continue;
            }

            at += kind.Length + name.Length + 3;
            if ((kind, name) is ("", "onerror"))
            {
                at = facts.Result.Error is null ? _format.Length : at;
            }
            else if ((kind, name) is ("", "stdout" or "stderr") or ("output", _))
            {
                target.Print(text.ToString());
                text.Clear();
                target = kind == "output" ? Open(name, files) ?? target : name == "stdout" ? console.Output : console.Error;
            }
            else
            {
                text.Append(kind == "header" ? facts.Header(name) : Variable(name, facts));
            }
        }

        target.Print(text.ToString());
        files.ForEach(file => file.Dispose());
    }

    /// <summary>The line breaks of a format file are not part of the format.</summary>
    private static string Load(string path, CurlConsole console)
    {
        var bytes = console.Host.Read(path);
        if (bytes is null)
        {
            console.Warn($"Failed to read {path}");
        }

        return RawText.Decode(bytes).Replace("\r", "").Replace("\n", "");
    }

    private static (string Kind, string Name)? Directive(ReadOnlySpan<char> text)
    {
        var kind = text.StartsWith("%{") ? ""
            : text.StartsWith("%header{") ? "header"
            : text.StartsWith("%output{") ? "output"
            : null;
        return kind is not null && text.IndexOf('}') is >= 0 and var end ? (kind, text[(kind.Length + 2)..end].ToString()) : null;
    }

    /// <summary>Returns how many characters it took. An escape that curl does not know stays whole.</summary>
    private static int AppendPlain(StringBuilder text, ReadOnlySpan<char> rest)
    {
        var length = rest is ['%' or '\\', _, ..] ? 2 : 1;
        text.Append(rest[..length] switch { "%%" => "%", @"\n" => "\n", @"\r" => "\r", @"\t" => "\t", var plain => plain });
        return length;
    }

    private string Variable(string name, TransferFacts facts)
    {
        var value = WriteOutVariables.Text(name.ToLowerInvariant(), facts);
        if (value is null)
        {
            console.Error.Print($"curl: unknown --write-out variable: '{Printable.Of(name)}'\n");
        }

        return value ?? "";
    }

    private Descriptor? Open(string name, List<Descriptor> files)
    {
        try
        {
            files.Add(name is ['>', '>', .. var path] ? Descriptor.Open(path, "a") : Descriptor.Open(name, "w"));
            return files[^1];
        }
        catch (IOException error)
        {
            console.Warn($"Failed to open the file {name}: {error.Message}");
            return null;
        }
    }
}
