using System.Text;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Auth;

/// <summary>Looks up a login in a netrc file.</summary>
internal static class Netrc
{
    /// <summary>
    /// The first entry for the host, or the first <c>default</c>, that suits <paramref name="user"/> if one is given.
    /// </summary>
    /// <exception cref="FileNotFoundException">There is no such file.</exception>
    /// <exception cref="TransferException">The file is unreadable or malformed.</exception>
    public static Credentials? Find(string path, string host, string? user)
    {
        if (!Path.Exists(path))
        {
            throw new FileNotFoundException($"{path} does not exist", path);
        }

        try
        {
            return Search(TextFile.Read(path, keepRawBytes: true), host, user);
        }
        catch (FormatException error)
        {
            throw new TransferException(ErrorCode.ReadFailed, $".netrc parser error: {path}: {error.Message}");
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw new TransferException(ErrorCode.ReadFailed, $".netrc error: {error.Message}");
        }
    }

    /// <exception cref="FormatException">A quote is not closed.</exception>
    public static Credentials? Search(string text, string host, string? user)
    {
        user = user is "" ? null : user;
        foreach (var entry in Entries(new Words(text)))
        {
            var suitsHost = entry.Machine is null || entry.Machine.Equals(host, StringComparison.OrdinalIgnoreCase);
            var suitsUser = user is null || entry.Login is null || entry.Login == user;
            if (suitsHost && suitsUser && (entry.Login ?? entry.Password) is not null)
            {
                return new(user ?? entry.Login ?? "", entry.Password ?? "");
            }
        }

        return null;
    }

    private static IEnumerable<Entry> Entries(Words words)
    {
        Entry? entry = null;
        while (words.Next()?.ToLowerInvariant() is { } keyword)
        {
            var startsEntry = keyword is "machine" or "default";

            // One machine may list several logins, each followed by its password.
            if (entry is not null && (startsEntry || (keyword == "login" && entry.Login is not null)))
            {
                yield return entry;
                entry = new(entry.Machine);
            }

            switch (keyword)
            {
                case "machine":
                    entry = new(words.Value() ?? "");
                    break;
                case "default":
                    entry = new(Machine: null);
                    break;
                case "login" when entry is not null:
                    entry = entry with { Login = words.Value() };
                    break;
                case "password" when entry is not null:
                    entry = entry with { Password = words.Value() };
                    break;
                case "account":
                    words.Value();
                    break;
                case "macdef":
                    words.SkipMacro();
                    break;
            }
        }

        if (entry is not null)
        {
            yield return entry;
        }
    }

    /// <param name="Machine">Null for <c>default</c>.</param>
    private sealed record Entry(string? Machine, string? Login = null, string? Password = null);

    private sealed class Words(string text)
    {
        private readonly string[] _lines = text.Split('\n');
        private int _line;
        private int _at;

        private ReadOnlySpan<char> Rest => _lines[_line].AsSpan(_at).TrimStart(" \t\r");

        /// <summary>The next word, past blank lines and comments.</summary>
        public string? Next()
        {
            while (_line < _lines.Length && Rest is [] or ['#', ..])
            {
                (_line, _at) = (_line + 1, 0);
            }

            return _line < _lines.Length ? Take() : null;
        }

        /// <summary>The word after a keyword. On the keyword's own line it may begin with #, as passwords do.</summary>
        public string? Value() => Rest.IsEmpty ? Next() : Take();

        /// <summary>A macro runs to the next blank line.</summary>
        public void SkipMacro()
        {
            do
            {
                (_line, _at) = (_line + 1, 0);
            }
            while (_line < _lines.Length && !Rest.IsEmpty);
        }

        private static char Unescape(char letter) => letter switch { 'n' => '\n', 'r' => '\r', 't' => '\t', _ => letter };

        private string Take()
        {
            var rest = Rest;
            _at = _lines[_line].Length - rest.Length;
            if (rest[0] == '"')
            {
                return TakeQuoted(_lines[_line]);
            }

            var length = rest.IndexOfAny(" \t\r") is >= 0 and var end ? end : rest.Length;
            _at += length;
            return rest[..length].ToString();
        }

        private string TakeQuoted(string line)
        {
            var word = new StringBuilder();
            while (++_at < line.Length)
            {
                if (line[_at] == '"')
                {
                    _at++;
                    return word.ToString();
                }

                var isEscape = line[_at] == '\\' && _at + 1 < line.Length;
                word.Append(isEscape ? Unescape(line[++_at]) : line[_at]);
            }

            throw new FormatException($"line {_line + 1} opens a quote and does not close it");
        }
    }
}
