namespace Workbench.Engine.Text;

/// <summary>Quotes part of an input in a message, which must stay one short line however long the input is.</summary>
internal static class Excerpt
{
    public static string Of(ReadOnlySpan<char> text, int most = 60)
    {
        text = text.Trim();
        var end = Math.Min(text.IndexOfAny('\r', '\n') is >= 0 and var lineEnd ? lineEnd : text.Length, most);
        return end == text.Length ? text.ToString() : $"{text[..(char.IsLowSurrogate(text[end]) ? end - 1 : end)]}…";
    }
}
