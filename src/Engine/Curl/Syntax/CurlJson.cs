using System.Text;

namespace Workbench.Engine.Curl.Syntax;

/// <summary>JSON strings as curl writes them: only what must be is escaped, and all other bytes pass as they are.</summary>
internal static class CurlJson
{
    public static string Quote(string text) => $"\"{Escape(text)}\"";

    public static string Escape(string text)
    {
        var json = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            _ = "\"\\\b\f\n\r\t".IndexOf(character) is >= 0 and var known ? json.Append('\\').Append("\"\\bfnrt"[known])
                : character < ' ' ? json.Append(@"\u00").Append(Convert.ToHexStringLower([(byte)character]))
                : json.Append(character);
        }

        return json.ToString();
    }
}
