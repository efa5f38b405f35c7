using System.Buffers.Text;
using System.Net;
using System.Security;
using System.Text;
using System.Text.Json;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay.Redacting;

/// <summary>
/// Learns the values that stand in secret places of a transfer, so that they can be hidden wherever else they turn up.
/// </summary>
internal static class SecretFinder
{
    /// <summary>Many cookies are settings such as <c>theme=dark</c>, whose values are ordinary words.</summary>
    private const int ShortestCookie = 8;

    /// <summary>Each value costs a pass over every body, and a response can list thousands of tokens.</summary>
    private const int MostFromBodies = 32;

    public static string[] In(
        TransferResult transfer, IEnumerable<string> known, IEnumerable<(string Text, string Masked)> bodies)
    {
        var found = known.Concat(transfer.Hops.SelectMany(In))
            .Concat(bodies.SelectMany(body => Hidden(body.Text, body.Masked) ?? []).Distinct().Take(MostFromBodies));
        return
        [
            .. found.Distinct().SelectMany(Spellings)
                .Where(value => !Secrets.Mask.Contains(value, StringComparison.Ordinal)).Distinct(),
        ];
    }

    /// <summary>
    /// The parts of a text that the masks in a masked copy stand for. Null if it is not a masked copy of that text.
    /// </summary>
    public static List<string>? Hidden(string text, string masked)
    {
        var kept = masked.Split(Secrets.Mask);
        var endsFit = text.StartsWith(kept[0], StringComparison.Ordinal) && text.EndsWith(kept[^1], StringComparison.Ordinal);
        if (kept.Length == 1 || !endsFit)
        {
            return text == masked ? [] : null;
        }

        var (hidden, at) = (new List<string>(), kept[0].Length);
        for (var part = 1; part < kept.Length; part++)
        {
            var next = part == kept.Length - 1
                ? text.Length - kept[part].Length
                : text.IndexOf(kept[part], at, StringComparison.Ordinal);
            if (next < at)
            {
                return null;
            }

            hidden.Add(text[at..next]);
            at = next + kept[part].Length;
        }

        return hidden;
    }

    private static IEnumerable<string> In(Hop hop)
    {
        var url = hop.Request?.Url ?? hop.Url;
        var parts = (hop.Request?.Body.Parts ?? [])
            .Where(part => part.Source == PartSource.Text && Secrets.IsSecretName(part.Name));
        return (hop.Sent?.Headers ?? []).Concat(hop.Response?.Headers ?? []).SelectMany(In)
            .Concat(Hidden(url, Secrets.MaskUrl(url)) ?? [])
            .Concat(Hidden(hop.Url, Secrets.MaskUrl(hop.Url)) ?? [])
            .Concat(parts.Select(part => part.Value));
    }

    private static IEnumerable<string> In(Field header)
    {
        var hidden = Hidden(header.Value, Secrets.MaskHeader(header.Name, header.Value)) ?? [];
        if (header.Is("Cookie") || header.Is("Set-Cookie"))
        {
            return hidden.Where(value => value.Length >= ShortestCookie);
        }

        var isBasic = header.Value.StartsWith("Basic ", StringComparison.OrdinalIgnoreCase);
        return isBasic && hidden is [var login] && Base64.IsValid(login)
            ? [login, RawText.Decode(Convert.FromBase64String(login)).Split(':', 2)[^1]]
            : hidden;
    }

    /// <summary>A value as it looks decoded from a URL, in the JSON of various libraries, in HTML, and read as Latin-1.</summary>
    private static string[] Spellings(string value)
    {
        if (value.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.'))
        {
            return [value];
        }

        var json = JsonQuery.ToJson(value)[1..^1];
        var asciiJson = string.Concat(json.Select(letter => char.IsAscii(letter) ? $"{letter}" : $@"\u{(int)letter:x4}"));
        return
        [
            value, Percent.Decode(value), RequestExpansion.ForQuery(value),
            json, json.Replace("/", @"\/"), asciiJson, asciiJson.Replace("/", @"\/"),
            JsonEncodedText.Encode(Encoding.UTF8.GetBytes(value)).Value,
            WebUtility.HtmlEncode(value), SecurityElement.Escape(value), Encoding.Latin1.GetString(RawText.Encode(value)),
        ];
    }
}
