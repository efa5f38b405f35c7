using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Composer;

/// <summary>The tabs that are one table: parameters, headers and a folder's variables.</summary>
internal sealed class Tables(Shell shell, Templates templates)
{
    private const string InheritedHeader = "headers.";

    private readonly QueryParams _query = new();

    public IReadOnlyList<Param> Params => _query.Read(shell.Draft.Request);

    private Request Request => shell.Draft.Request;

    public RowEditor<Param> ParamsEditor() => new(
        () => Params,
        rows => shell.Draft.Request = _query.Write(Request, rows),
        new Param(),
        Name<Param>("name", row => row.Name, (row, name) => row with { Name = name, Raw = null }),
        Value<Param>(
            row => row.Value, (row, value) => row with { Value = value, Raw = null }, row => Secrets.IsSecretName(row.Name)))
    {
        IsOff = row => row.Disabled,
        WithOff = (row, off) => row with { Disabled = off },
        ParseLine = line => QueryParams.Parse(line) with { Raw = null },
    };

    public RowEditor<Header> HeadersEditor() => new(
        () => Request.Headers,
        rows => shell.Draft.Request = Request with { Headers = [.. rows] },
        new Header("", ""),
        Name<Header>("header", row => row.Name, WithName) with
        {
            Complete = (_, before) => templates.Complete(before) ?? HeaderNames.CompleteName(before),
        },
        Value<Header>(
            row => row.Value ?? "", (row, value) => row with { Value = value }, row => Secrets.IsSecretHeader(row.Name)) with
        {
            Complete = (row, before) => templates.Complete(before) ?? HeaderNames.CompleteValue(row.Name, before),
        })
    {
        IsOff = row => row.Disabled,
        WithOff = (row, off) => row with { Disabled = off },
        ParseLine = line => WithName(new Header("", ""), line),
        Note = index => Request.Headers[index].Value is null ? ("removes the default", Role.Info) : null,
        Inherited = () =>
        [
            .. shell.Draft.Effective.Values.Where(given => given.Setting.StartsWith(InheritedHeader, StringComparison.Ordinal))
                .Select(given => (new Header(given.Setting[InheritedHeader.Length..], given.Value), $"from {given.Folder}")),
        ],
    };

    public RowEditor<Field> FormEditor() => new(
        () => Request.Body.Fields,
        rows => shell.Draft.Request = Request with { Body = Request.Body with { Fields = [.. rows] } },
        new Field(""),
        Name<Field>("field", row => row.Name, (row, name) => row with { Name = name }),
        Value<Field>(row => row.Value, (row, value) => row with { Value = value }, row => Secrets.IsSecretName(row.Name)))
    {
        IsOff = row => row.Disabled,
        WithOff = (row, off) => row with { Disabled = off },
        ParseLine = line => line.Split('=', 2) is [var name, var value] ? new(name, value) : new(line),
    };

    public RowEditor<Variable> VariablesEditor() => VariableTable.Build(
        templates,
        () => (shell.Draft.Item as Folder)?.Variables ?? [],
        rows => shell.Draft.Change((Folder)shell.Draft.Item with { Variables = [.. rows] }),
        () => [.. shell.Draft.Folders.SelectMany(folder => folder.Variables.Select(row => (row, $"from {folder.Name}")))]);

    public static Column<T> Secrecy<T>(Func<T, bool> get, Func<T, bool, T> set) =>
        Column<T>.Choice("", ["plain", "secret"], row => get(row) ? 1 : 0, (row, at) => set(row, at == 1));

    /// <summary>A whole line may be typed or pasted into the name. As in curl, <c>Name:</c> removes a default header.</summary>
    private static Header WithName(Header row, string text) => text.Split(':', 2) is [[_, ..] name, var value]
        ? row with { Name = name, Value = value.Trim() == "" ? null : value.TrimStart() }
        : row with { Name = text };

    private Column<T> Name<T>(string title, Func<T, string> get, Func<T, string, T> set) =>
        templates.Column(title, get, set) with { Role = Role.HeaderName };

    private Column<T> Value<T>(Func<T, string> get, Func<T, string, T> set, Func<T, bool> isSecret) =>
        templates.Column("value", get, set) with { Weight = 2, IsSecret = isSecret };
}
