using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Replay.Redacting;

/// <summary>Undoes the redaction of a request from history, so that it can be sent again.</summary>
internal static class SecretRecovery
{
    /// <summary>
    /// Each masked text is taken from the original, if exactly one of its texts in that place fits the mask. What history shows
    /// in clear stays as it was, even if the original has been edited since.
    /// </summary>
    public static SavedRequest Restore(SavedRequest redacted, SavedRequest original)
    {
        var known = new List<(string Place, string Text)>();
        MapPlaces(original.Request, (place, text) =>
        {
            known.Add((place, text));
            return text;
        });
        var candidates = known.ToLookup(own => own.Place, own => own.Text);
        return redacted with
        {
            Request = MapPlaces(redacted.Request, (place, text) => Pick(text, candidates[place])),
            Checks = [.. redacted.Checks.Select(check => check with { Expected = Pick(check.Expected, Expectations(check)) })],
        };

        IEnumerable<string> Expectations(Check check) =>
            original.Checks.Where(own => own with { Expected = check.Expected } == check).Select(own => own.Expected);
    }

    /// <summary>A row's value is placed by the name before it, so that one header never gets another's secret.</summary>
    private static Request MapPlaces(Request request, Func<string, string, string> map)
    {
        var name = "";
        return RequestJson.MapText(request, (path, text) =>
        {
            name = path.EndsWith(".name", StringComparison.Ordinal) ? text : name;
            return map(
                path.EndsWith(".value", StringComparison.Ordinal) && path != "body.pieces.value" ? $"{path} {name}" : path, text);
        });
    }

    private static string Pick(string text, IEnumerable<string> candidates) =>
        text.Contains(Secrets.Mask, StringComparison.Ordinal)
        && candidates.Where(candidate => SecretFinder.Hidden(candidate, text) is not null).Distinct().ToList() is [var only]
            ? only
            : text;
}
