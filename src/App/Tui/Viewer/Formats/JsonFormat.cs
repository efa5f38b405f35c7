using System.Buffers;
using System.Buffers.Text;
using System.Text;
using Workbench.App.Tui.Themes;
using Workbench.Engine.Text;

namespace Workbench.App.Tui.Viewer.Formats;

/// <summary>
/// Indents JSON token by token. Nothing is parsed into values, so digits, order and duplicate keys stay as they were sent,
/// and a body that is cut short or holds one value a line reads as well as any other.
/// </summary>
internal sealed class JsonFormat : LineFormat
{
    private static readonly SearchValues<byte> WordEnds = SearchValues.Create(" \t\r\n,:\"[]{}"u8);

    public override int ReadLine(ReadOnlySpan<byte> input, ref FormatState state, LineBuilder line)
    {
        var continues = state.Within != Within.Nothing;
        var at = continues ? 0 : SkipBlanks(input, 0);
        var limit = Limit(input);
        var closes = !continues && at < limit && input[at] is (byte)'}' or (byte)']';
        state.Depth -= closes && state.Depth > 0 ? 1 : 0;
        var depth = Math.Min(state.Depth, DeepestIndent);
        line.Shape = new(depth, Closes: closes && depth < DeepestIndent, Continues: continues);
        line.Indent(depth + (continues ? 1 : 0));
        if (closes)
        {
            line.Append(input.Slice(at++, 1), Role.SyntaxPunctuation);
        }
        else if (state.Within == Within.String)
        {
            at = ReadString(input, at, limit, Role.SyntaxString, ref state, line);
        }

        var hasValue = closes || continues;
        while (at < limit && (at = SkipBlanks(input, at)) < limit)
        {
            var token = input[at];
            if (token is (byte)'}' or (byte)']' || (hasValue && token is not ((byte)',' or (byte)':') && !(continues && at == 0)))
            {
                state.Within = Within.Nothing;
                return at > 0 ? at : StartAfresh(input, ref state, line);
            }

            if (token == ',' || (token is (byte)'{' or (byte)'[' && !IsEmptyBlock(input, at)))
            {
                line.Append(input.Slice(at, 1), Role.SyntaxPunctuation);
                line.Shape = line.Shape with { Opens = token != ',' && !continues && depth < DeepestIndent };
                state.Depth += token == ',' ? 0 : 1;
                state.Within = Within.Nothing;
                return SkipBlanks(input, at + 1);
            }

            hasValue = token != ':';
            at = ReadToken(input, at, limit, ref state, line);
        }

        if (state.Within != Within.String)
        {
            state.Within = at == limit && input[at - 1] > ' ' ? Within.Line : Within.Nothing;
        }

        return at;
    }

    /// <summary>The piece before this one ended just where its line did.</summary>
    private int StartAfresh(ReadOnlySpan<byte> input, ref FormatState state, LineBuilder line)
    {
        line.Clear();
        return ReadLine(input, ref state, line);
    }

    private static bool IsEmptyBlock(ReadOnlySpan<byte> input, int at) =>
        SkipBlanks(input, at + 1) is var next && next < input.Length && input[next] == (input[at] == '{' ? '}' : ']');

    private static int ReadToken(ReadOnlySpan<byte> input, int at, int limit, ref FormatState state, LineBuilder line)
    {
        switch (input[at])
        {
            case (byte)':':
                line.Append(": ", Role.SyntaxPunctuation);
                return at + 1;
            case (byte)'{' or (byte)'[':
                line.Append(input[at] == '{' ? "{}" : "[]", Role.SyntaxPunctuation);
                return SkipBlanks(input, at + 1) + 1;
            case (byte)'"':
                var role = IsKey(input, at) ? Role.SyntaxKey : Role.SyntaxString;
                line.Append("\"", role);
                return ReadString(input, at + 1, limit, role, ref state, line);
            default:
                var word = input[at..limit];
                word = word.IndexOfAny(WordEnds) is >= 0 and var length ? word[..length] : word;
                line.Append(word, word[0] == '-' || char.IsAsciiDigit((char)word[0]) ? Role.SyntaxNumber : Role.SyntaxKeyword);
                return at + word.Length;
        }
    }

    private static bool IsKey(ReadOnlySpan<byte> input, int at)
    {
        for (at++; at < input.Length && input[at..].IndexOfAny((byte)'"', (byte)'\\') is >= 0 and var count; at += count + 2)
        {
            if (input[at + count] == '"')
            {
                return SkipBlanks(input, at + count + 1) is var next && next < input.Length && input[next] == ':';
            }
        }

        return false;
    }

    private static int ReadString(ReadOnlySpan<byte> input, int at, int limit, Role role, ref FormatState state, LineBuilder line)
    {
        state.Within = Within.String;
        while (at < limit)
        {
            var count = input[at..limit].IndexOfAny((byte)'"', (byte)'\\');
            if (count < 0)
            {
                line.Append(input[at..limit], role);
                return limit;
            }

            if (input[at + count] == '"')
            {
                line.Append(input.Slice(at, count + 1), role);
                state.Within = Within.Nothing;
                return at + count + 1;
            }

            line.Append(input.Slice(at, count), role);
            at += count + ReadEscape(input[(at + count)..], role, line);
        }

        return at;
    }

    /// <summary>Shows <c>\uXXXX</c> as its character, unless the result would be invisible or no longer JSON.</summary>
    private static int ReadEscape(ReadOnlySpan<byte> input, Role role, LineBuilder line)
    {
        Span<char> units = [CodeUnit(input), input.Length > 6 ? CodeUnit(input[6..]) : '\0'];
        if (Rune.DecodeFromUtf16(units, out var rune, out var count) == OperationStatus.Done
            && rune.Value is not ('"' or '\\') && Printable.Of(rune) == rune
            && Rune.GetUnicodeCategory(rune) != System.Globalization.UnicodeCategory.Format)
        {
            line.Append(units[..count], role);
            return count * 6;
        }

        var length = input is [_, < 0x80, ..] ? 2 : 1;
        line.Append(input[..length], role);
        return length;
    }

    private static char CodeUnit(ReadOnlySpan<byte> input) =>
        input.Length >= 6 && input.StartsWith("\\u"u8) && Utf8Parser.TryParse(input[2..6], out ushort unit, out var digits, 'x')
            && digits == 4
            ? (char)unit
            : '\0';
}
