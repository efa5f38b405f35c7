using System.Globalization;
using System.Text;
using System.Xml;
using Workbench.App.Cli.Trace;
using Workbench.Engine.Replay;
using Workbench.Engine.Replay.Comparing;
using Workbench.Engine.Text;

namespace Workbench.App.Cli.Running;

/// <summary>
/// A run as JUnit XML: one test case a request. A failed transfer is an error; a failed check or drift is a failure.
/// </summary>
internal static class JUnitReport
{
    public static void Write(Stream output, Run run, RunComparison? comparison)
    {
        var cases = Cases(run, comparison).ToList();
        using var xml = XmlWriter.Create(output, new() { Indent = true, Encoding = new UTF8Encoding(false) });
        xml.WriteStartElement("testsuites");
        WriteTotals(xml, run, cases);
        xml.WriteStartElement("testsuite");
        WriteTotals(xml, run, cases);
        xml.WriteAttributeString("skipped", $"{run.Skipped.Count}");
        xml.WriteAttributeString("timestamp", run.StartedAt.UtcDateTime.ToString("s", CultureInfo.InvariantCulture));
        cases.ForEach(test => Write(xml, test));
        xml.WriteEndElement();
        xml.WriteEndElement();
        xml.WriteWhitespace("\n");
    }

    private static IEnumerable<Case> Cases(Run run, RunComparison? comparison)
    {
        // A comparison lists the run's results in order, and then the requests that have gone.
        var compared = comparison?.Requests ?? [];
        foreach (var (index, result) in run.Results.Index())
        {
            List<string> reasons = [.. result.Failures(), .. index < compared.Count ? Drift(compared[index]) : []];
            var outcome = result.Transfer.Error is not null ? "error" : reasons.Count > 0 ? "failure" : null;
            yield return new(result.Path, result.Saved.Name, outcome, reasons, result);
        }

        foreach (var gone in compared.Skip(run.Results.Count))
        {
            yield return new(gone.Path, gone.Before!.Saved.Name, "failure", [.. Drift(gone)]);
        }

        foreach (var path in run.Skipped)
        {
            yield return new(path, path[(path.LastIndexOf('/') + 1)..], "skipped", []);
        }

        static IEnumerable<string> Drift(RequestComparison request) =>
            request.Differences.Where(difference => difference.IsDrift).Select(difference => $"drift: {difference}");
    }

    private static void WriteTotals(XmlWriter xml, Run run, List<Case> cases)
    {
        xml.WriteAttributeString("name", Safe(run.Title));
        xml.WriteAttributeString("tests", $"{cases.Count}");
        xml.WriteAttributeString("failures", $"{cases.Count(test => test.Outcome == "failure")}");
        xml.WriteAttributeString("errors", $"{cases.Count(test => test.Outcome == "error")}");
        xml.WriteAttributeString("time", Seconds(run.Duration));
    }

    private static void Write(XmlWriter xml, Case test)
    {
        xml.WriteStartElement("testcase");
        xml.WriteAttributeString("name", Safe(test.Name));
        xml.WriteAttributeString("classname", Safe(test.Path[..Math.Max(0, test.Path.Length - test.Name.Length - 1)]));
        xml.WriteAttributeString("time", Seconds(test.Result?.Transfer.Duration ?? default));
        if (test.Outcome is not null)
        {
            xml.WriteStartElement(test.Outcome);
            if (test.Reasons is [var first, ..])
            {
                xml.WriteAttributeString("message", Safe(first));
                xml.WriteString(string.Join('\n', test.Reasons.Select(Safe)));
            }

            xml.WriteEndElement();
        }

        if (test is { Outcome: not null, Result: { } result })
        {
            using var timeline = new StringWriter();
            TimelineText.Write(timeline, result.Transfer.Hops);
            xml.WriteElementString("system-out", string.Join('\n', timeline.ToString().Split('\n').Select(Safe)));
        }

        xml.WriteEndElement();
    }

    /// <summary>XML cannot hold control characters, lone surrogates or these two non-characters, even escaped.</summary>
    private static string Safe(string text) => Printable.Of(text).Replace('\uFFFE', '\uFFFD').Replace('\uFFFF', '\uFFFD');

    private static string Seconds(TimeSpan time) => time.TotalSeconds.ToString("0.000", CultureInfo.InvariantCulture);

    /// <param name="Outcome">The element that says why it did not pass; null when it did.</param>
    private sealed record Case(string Path, string Name, string? Outcome, List<string> Reasons, SendResult? Result = null);
}
