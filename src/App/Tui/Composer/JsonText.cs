using System.Text;
using System.Text.Json;
using Workbench.App.Tui.Themes;
using Workbench.Engine.Replay;

namespace Workbench.App.Tui.Composer;

/// <summary>JSON as it is being written: perhaps unfinished, and perhaps with a <c>{{variable}}</c> where a value goes.</summary>
internal static class JsonText
{
    private const string Punctuation = "{}[]:,";

    // The reader's messages are written for programmers who call it.
    private static readonly (string Part, string Plain)[] Wordings =
    [
        ("trailing comma", "a comma with nothing after it"),
        ("Expected depth", "a { or [ is not closed"),
        ("end of data", "the text ends too soon"),
        ("invalid JSON literal", "only true, false and null go without quotes"),
        ("invalid start of a property name", "a name needs double quotes"),
        ("invalid after a property name", "a colon is missing"),
        ("invalid after a value", "a comma or a closing bracket is missing"),
        ("invalid end of a number", "a comma or a closing bracket is missing"),
    ];

    public static void Paint(string text, Span<Role> roles)
    {
        var bare = WithoutReferences(text);
        foreach (var token in Tokens(bare))
        {
            roles[token].Fill(bare[token.Start] switch
            {
                '"' => bare.AsSpan(token.End.Value).TrimStart().StartsWith(':') ? Role.SyntaxKey : Role.SyntaxString,
                '-' or (>= '0' and <= '9') => Role.SyntaxNumber,
                var first => Punctuation.Contains(first) ? Role.SyntaxPunctuation : Role.SyntaxKeyword,
            });
        }
    }

    /// <summary>The first mistake, or null if there is none or the text is blank.</summary>
    public static JsonMistake? Check(string text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return null;
        }

        var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(WithoutReferences(text)), new() { MaxDepth = 1024 });
        try
        {
            reader.Read();
            reader.Skip();
            reader.Read();
            return null;
        }
        catch (JsonException error)
        {
            var line = (int)(error.LineNumber ?? 0);
            return new(line, $"line {line + 1}, column {error.BytePositionInLine + 1}: {Explain(error.Message)}");
        }
    }

    /// <summary>Indents valid JSON. Only white space changes, so digits, escapes, order and duplicate keys stay.</summary>
    public static string Format(string text)
    {
        var (bare, result, depth) = (WithoutReferences(text), new StringBuilder(), 0);
        var previous = ' ';
        foreach (var token in Tokens(bare))
        {
            var first = bare[token.Start];
            var (closes, opened) = (first is '}' or ']', previous is '{' or '[');
            depth += (opened ? 1 : 0) - (closes ? 1 : 0);
            if (closes != opened || previous == ',')
            {
                result.Append('\n').Append(' ', depth * 2);
            }

            result.Append(text.AsSpan(token)).Append(first == ':' ? " " : "");
            previous = first;
        }

        return result.ToString();
    }

    /// <summary>Puts a number of the same length in each reference's place, which is valid inside a string and out.</summary>
    private static string WithoutReferences(string text)
    {
        var chars = text.ToCharArray();
        foreach (var (_, place) in Template.References(text))
        {
            chars.AsSpan(place).Fill('1');
        }

        return new(chars);
    }

    private static IEnumerable<Range> Tokens(string text)
    {
        for (var at = 0; at < text.Length;)
        {
            var start = at++;
            if (text[start] == '"')
            {
                while (at < text.Length && text[at] is not ('"' or '\n'))
                {
                    at += text[at] == '\\' ? 2 : 1;
                }

                at = Math.Min(at + 1, text.Length);
            }
            else if (IsWord(text[start]))
            {
                while (at < text.Length && IsWord(text[at]))
                {
                    at++;
                }
            }

            if (!char.IsWhiteSpace(text[start]))
            {
                yield return start..at;
            }
        }
    }

    private static bool IsWord(char letter) => !char.IsWhiteSpace(letter) && letter != '"' && !Punctuation.Contains(letter);

    private static string Explain(string message) =>
        Array.Find(Wordings, wording => message.Contains(wording.Part, StringComparison.Ordinal)).Plain
        ?? message.Split(" LineNumber:")[0].TrimEnd('.');
}

/// <param name="Line">Counted from 0.</param>
internal sealed record JsonMistake(int Line, string Message);
