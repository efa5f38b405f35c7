namespace Workbench.App.Tui.Widgets;

/// <summary>Fuzzy search: each word of a query must appear in the text, in any order, with its letters in order.</summary>
internal static class Fuzzy
{
    public static string[] Words(string query) => query.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Whether each word is in the text as it was typed, for long texts that loose letters would always match.</summary>
    public static bool HasAll(string[] words, string text) =>
        words.All(word => text.Contains(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>Higher is better, and null is no match. Unbroken runs and the starts of words count most.</summary>
    /// <param name="places">Receives the index of each matched char.</param>
    public static int? Score(string[] words, string text, List<int>? places = null)
    {
        var total = 0;
        foreach (var word in words)
        {
            if ((Whole(word, text, places) ?? Scattered(word, text, places)) is not { } score)
            {
                return null;
            }

            total += score;
        }

        return total * 8 - Math.Min(text.Length, 200) / 2;
    }

    private static int? Whole(string word, string text, List<int>? places)
    {
        var first = text.IndexOf(word, StringComparison.OrdinalIgnoreCase);
        var at = first;
        while (at >= 0 && !StartsWord(text, at))
        {
            at = text.IndexOf(word, at + 1, StringComparison.OrdinalIgnoreCase);
        }

        if (first < 0)
        {
            return null;
        }

        places?.AddRange(Enumerable.Range(at < 0 ? first : at, word.Length));
        return at == 0 ? 104 : at > 0 ? 100 : 70;
    }

    private static int? Scattered(string word, string text, List<int>? places)
    {
        var (score, last) = (50, -1);
        foreach (var letter in word)
        {
            var at = text.AsSpan(last + 1).IndexOfAny(char.ToLowerInvariant(letter), char.ToUpperInvariant(letter));
            if (at < 0)
            {
                return null;
            }

            last += at + 1;
            score -= at == 0 ? 0 : StartsWord(text, last) ? 1 : 6;
            places?.Add(last);
        }

        return score;
    }

    private static bool StartsWord(string text, int at) =>
        at == 0 || !char.IsLetterOrDigit(text[at - 1]) || (char.IsUpper(text[at]) && char.IsLower(text[at - 1]));
}
