using System.Buffers.Text;
using System.Globalization;
using System.Text;
using Workbench.Engine.Text;

namespace Workbench.Engine.Curl.Syntax;

/// <summary>What --variable sets, and how an --expand- option replaces <c>{{name:function}}</c>.</summary>
internal sealed class CurlVariables(ParseContext context)
{
    private const int LongestName = 127;

    private readonly Dictionary<string, byte[]> _values = [];

    /// <summary><c>name=text</c> or <c>name@file</c>, each with an optional <c>[from-to]</c>; <c>%NAME</c> imports one.</summary>
    public void Define(string definition)
    {
        var imports = definition.StartsWith('%');
        var name = string.Concat(definition.Skip(imports ? 1 : 0).TakeWhile(IsNameCharacter));
        var rest = definition[(name.Length + (imports ? 1 : 0))..];
        var range = rest is ['[', >= '0' and <= '9', ..] ? rest[..(rest.IndexOf(']') + 1)] : "";
        rest = rest[range.Length..];
        if (name.Length is 0 or > LongestName || !(rest is ['=' or '@', ..] || (imports && rest == "")))
        {
            context.Warn($"Bad --variable syntax, skipping: {definition}");
            return;
        }

        if (context.Host is null && (imports || rest[0] == '@'))
        {
            context.Mention($"--variable {name} was not read from {(imports ? "the environment" : rest[1..])}.");
            _values[name] = RawText.Encode(rest is ['=', .. var fallback] ? fallback : "");
            return;
        }

        _values[name] = imports && context.Host!.GetVariable(name) is { } imported ? RawText.Encode(imported) : Slice(rest switch
        {
            ['=', .. var text] => RawText.Encode(text),
            ['@', .. var path] => context.Host!.Read(path) ?? throw CurlUsageException.Unreadable($"Failed to open {path}"),
            _ => throw Failure($"Variable '{name}' import fail, not set"),
        }, range);
    }

    public string Expand(string text)
    {
        var result = new StringBuilder();
        var at = 0;
        while (text.IndexOf("{{", at, StringComparison.Ordinal) is >= 0 and var open)
        {
            if (open > at && text[open - 1] == '\\')
            {
                result.Append(text, at, open - 1 - at).Append("{{");
                at = open + 2;
                continue;
            }

            var close = text.IndexOf("}}", open, StringComparison.Ordinal);
            if (close < 0)
            {
                context.Warn($"missing close '}}}}' in '{text}'");
                break;
            }

            result.Append(text, at, open - at).Append(Evaluate(text[(open + 2)..close]) ?? text[open..(close + 2)]);
            at = close + 2;
        }

        return result.Append(text, at, text.Length - at).ToString();
    }

    private string? Evaluate(string reference)
    {
        var words = reference.Split(':');
        if (words[0].Length is 0 or > LongestName || !words[0].All(IsNameCharacter))
        {
            context.Warn($"bad variable name: {words[0]}");
            return null;
        }

        var value = words.Skip(1).Aggregate(_values.GetValueOrDefault(words[0], []), Apply);
        return value.Contains((byte)0) ? throw Failure("variable contains null byte") : RawText.Decode(value);
    }

    private static byte[] Apply(byte[] value, string function) => function switch
    {
        "trim" => value.AsSpan().Trim(" \t\r\n\v\f"u8).ToArray(),
        "json" => RawText.Encode(CurlJson.Escape(RawText.Decode(value))),
        "url" => RawText.Encode(Percent.Encode(value, spaceAsPlus: false)),
        "b64" => RawText.Encode(Convert.ToBase64String(value)),
        "64dec" => Base64.IsValid(value) ? Convert.FromBase64String(RawText.Decode(value)) : "[64dec-fail]"u8.ToArray(),
        _ => throw Failure($"unknown variable function '{function}'; there are trim, json, url, b64 and 64dec"),
    };

    private static byte[] Slice(byte[] value, string range)
    {
        if (range == "")
        {
            return value;
        }

        var last = long.MaxValue - 1;
        return range[1..^1].Split('-') is [var from, var to]
            && long.TryParse(from, CultureInfo.InvariantCulture, out var first)
            && (to == "" || long.TryParse(to, CultureInfo.InvariantCulture, out last)) && first <= last
            ? value[(int)Math.Min(first, value.Length)..(int)(Math.Min(last, value.Length - 1) + 1)]
            : throw CurlUsageException.BadUse($"{range} is not a range of bytes");
    }

    private static bool IsNameCharacter(char character) => char.IsAsciiLetterOrDigit(character) || character == '_';

    private static CurlUsageException Failure(string detail) =>
        new("variable expansion failure") { Detail = detail, IsFatal = true };
}
