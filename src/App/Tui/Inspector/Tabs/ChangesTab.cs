using Workbench.App.Tui.Themes;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Inspector.Tabs;

/// <summary>Why a hop happened, and how its request differs from the one before.</summary>
internal static class ChangesTab
{
    public static void Write(Sheet sheet, Hop hop, IReadOnlyList<Hop> hops)
    {
        var masking = sheet.Masking;
        var before = hops.LastOrDefault(other => other.Number < hop.Number && other.Kind == hop.Kind);
        if (before is null)
        {
            sheet.Remark("This is the first request, so there is nothing to compare it with.");
            return;
        }

        // A CONNECT in between carries the reason of the request that needed it.
        var since = hops.Where(other => other.Number > before.Number && other.Number <= hop.Number);
        var reasons = since.SelectMany(other => other.Changes.Select(change => change.Text).Prepend(other.Reason));
        var why = string.Join(" · ", reasons.OfType<string>());
        sheet.Add(($"From hop {before.Number}", Role.Heading), (why == "" ? "" : $": {masking.Text(why)}", Role.Text));
        var start = sheet.Lines.Count;
        Compare(sheet, $"{before.Method} {before.Url}", $"{hop.Method} {hop.Url}", masking.Url);
        if (before.Sent is not { } old || hop.Sent is not { } now)
        {
            return;
        }

        Compare(sheet, old.Version, now.Version, text => text);
        var (oldValues, newValues) = (ByName(old.Headers), ByName(now.Headers));
        foreach (var name in old.Headers.Concat(now.Headers).Select(header => header.Name)
            .Distinct(StringComparer.OrdinalIgnoreCase))
        {
            string Show(string value) => $"{name}: {masking.Header(name, value)}";
            Lines(sheet, oldValues[name].Except(newValues[name]).Select(Show),
                newValues[name].Except(oldValues[name]).Select(Show));
        }

        Compare(sheet, BodyOf(before), BodyOf(hop), text => text);
        if (before.BodyBytesSent == hop.BodyBytesSent && before.Request?.Body != hop.Request?.Body && hop.BodyBytesSent > 0)
        {
            sheet.Add(("~ a different body of the same size", Role.DiffChanged));
        }

        if (sheet.Lines.Count == start)
        {
            sheet.Remark("The same request again.");
        }
    }

    private static ILookup<string, string> ByName(ValueList<Field> headers) =>
        headers.ToLookup(header => header.Name, header => header.Value, StringComparer.OrdinalIgnoreCase);

    private static string? BodyOf(Hop hop) => hop.BodyBytesSent == 0 ? null : $"a body of {Units.Size(hop.BodyBytesSent)}";

    private static void Compare(Sheet sheet, string? old, string? now, Func<string, string> show)
    {
        if (old != now)
        {
            Lines(sheet, old is null ? [] : [show(old)], now is null ? [] : [show(now)]);
        }
    }

    private static void Lines(Sheet sheet, IEnumerable<string> removed, IEnumerable<string> added)
    {
        foreach (var line in removed)
        {
            sheet.Add(($"- {line}", Role.DiffRemoved));
        }

        foreach (var line in added)
        {
            sheet.Add(($"+ {line}", Role.DiffAdded));
        }
    }
}
