using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Composer;

/// <summary>What to check in the response and what to capture from it, each with how it went at the last send.</summary>
internal sealed class ChecksTab(Shell shell, Templates templates)
{
    // In the order of the enum.
    private static readonly string[] Subjects =
    [
        "status", "header", "cookie", "body", "JSONPath", "regex", "duration",
        "hop count", "final URL", "hop status", "hop Location",
    ];

    private static readonly string[] Comparisons = [.. Enum.GetValues<Comparison>().Select(Checks.Describe)];

    /// <summary>How many checks there are, or how they went.</summary>
    public Tab Tab => Results is { Checks.Count: > 0 } results
        ? results.Checks.Count(check => !check.Passed) is > 0 and var failed
            ? new("Checks", $"{Glyphs.Current.Fail}{failed}", Role.Error)
            : new("Checks", Glyphs.Current.Pass, Role.Success)
        : new("Checks", Saved.Checks.Count + Saved.Captures.Count is > 0 and var count ? $"{count}" : null);

    private SavedRequest Saved => shell.Draft.Saved;

    /// <summary>The last send, for as long as it speaks of the rows that are here.</summary>
    private SendResult? Results =>
        shell.Sending.LastResult is { Saved: var sent } result && (sent.Checks, sent.Captures) == (Saved.Checks, Saved.Captures)
            ? result
            : null;

    public Sections Build() => new(new Section(ChecksEditor()), new Section(CapturesEditor(), "Captures, for later requests"));

    /// <summary>Adds checks that the transfer on show would pass, unless the same thing is checked already.</summary>
    public void AddFromResponse()
    {
        var (hops, secrets) = (shell.Transfer!.Hops, shell.Transfer.SecretValues);
        var transfer = new TransferResult { Hops = hops, Status = hops[^1].Status };
        var result = shell.Sending.LastResult is { } own && own.Transfer.Last == hops[^1]
            ? own
            : new() { Path = "", Saved = Saved, Transfer = transfer, SecretValues = [.. secrets] };
        var added = SuggestedChecks.From(result)
            .Where(check => !Saved.Checks.Any(old => (old.Subject, old.Argument) == (check.Subject, check.Argument))).ToList();
        shell.Draft.Change(Saved with { Checks = [.. Saved.Checks, .. added] });
        shell.Notify(added.Count == 0
            ? "The checks already cover this response."
            : $"Added {Engine.Text.Units.Count(added.Count, "check")}. {shell.Commands.KeyOf("edit.undo")} undoes it.");
    }

    private RowEditor<Check> ChecksEditor() => new(
        () => Saved.Checks,
        rows => shell.Draft.Change(Saved with { Checks = [.. rows] }),
        new Check(),
        SubjectColumn<Check>("check", row => row.Subject, (row, subject) => row with { Subject = subject }),
        ArgumentColumn<Check>(row => row.Subject, row => row.Argument, (row, text) => row with { Argument = text }),
        Column<Check>.Choice("", Comparisons, row => (int)row.Comparison, (row, at) => row with { Comparison = (Comparison)at }),
        templates.Column<Check>("expected", row => row.Expected, (row, text) => row with { Expected = text }) with
        {
            AppliesTo = row => row.Comparison is not (Comparison.Exists or Comparison.Absent),
        })
    {
        IsOff = row => row.Disabled,
        WithOff = (row, off) => row with { Disabled = off },
        Note = index => ResultAt(Saved.Checks, Results?.Checks, index, row => row.Disabled) switch
        {
            null => null,
            { Passed: true } => (Glyphs.Current.Pass, Role.Success),
            var failed =>
                ($"{Glyphs.Current.Fail} {failed.Problem ?? Hide(failed.Actual, failed.Check.Argument) ?? "none"}", Role.Error),
        },
    };

    private RowEditor<Capture> CapturesEditor() => new(
        () => Saved.Captures,
        rows => shell.Draft.Change(Saved with { Captures = [.. rows] }),
        new Capture("", Subject.JsonPath),
        new Column<Capture>("variable", row => row.Variable, (row, name) => row with { Variable = name })
        {
            Role = Role.Variable,
        },
        SubjectColumn<Capture>("JSONPath", row => row.Subject, (row, subject) => row with { Subject = subject }),
        ArgumentColumn<Capture>(row => row.Subject, row => row.Argument, (row, text) => row with { Argument = text }),
        Tables.Secrecy<Capture>(row => row.Secret, (row, secret) => row with { Secret = secret }))
    {
        IsOff = row => row.Disabled,
        WithOff = (row, off) => row with { Disabled = off },
        Note = index => ResultAt(Saved.Captures, Results?.Captures, index, row => row.Disabled) switch
        {
            null => null,
            { Value: { } value } taken => ($"= {Hide(value, taken.Capture.Variable)}", Role.Success),
            var missed => ($"{Glyphs.Current.Fail} {missed.Problem ?? "not found"}", Role.Error),
        },
    };

    private string? Hide(string? value, string? name) => value is null || shell.RevealSecrets ? value
        : Secrets.IsSecretName(name ?? "") || Secrets.IsSecretHeader(name ?? "") ? Secrets.Mask
        : Secrets.Scrub(value.Length > 10_000 ? value[..10_000] : value, Results!.SecretValues);

    /// <summary>Rows that are switched off have no result.</summary>
    private static TResult? ResultAt<TRow, TResult>(
        ValueList<TRow> rows, ValueList<TResult>? results, int index, Func<TRow, bool> isOff)
        where TResult : class =>
        isOff(rows[index]) ? null : results?.ElementAtOrDefault(rows.Take(index).Count(row => !isOff(row)));

    private static Column<T> SubjectColumn<T>(string title, Func<T, Subject> get, Func<T, Subject, T> set) =>
        Column<T>.Choice(title, Subjects, row => (int)get(row), (row, at) => set(row, (Subject)at)) with
        {
            Role = Role.HeaderName,
        };

    private Column<T> ArgumentColumn<T>(Func<T, Subject> subject, Func<T, string?> get, Func<T, string?, T> set) =>
        templates.Column<T>("name, path or number", row => get(row) ?? "", (row, text) => set(row, text == "" ? null : text)) with
        {
            AppliesTo = row =>
                subject(row) is not (Subject.Status or Subject.Body or Subject.Duration or Subject.HopCount or Subject.FinalUrl),
        };
}
