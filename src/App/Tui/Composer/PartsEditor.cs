using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Composer;

/// <summary>The parts of a multipart body. What a row has no room for, such as a group's own parts, opens in a dialog.</summary>
internal sealed class PartsEditor(Shell shell, Templates templates)
{
    // In the order of the enum.
    private static readonly string[] Sources = ["text", "file", "content", "group"];

    public RowEditor<FormPart> Build(Func<ValueList<FormPart>> get, Action<ValueList<FormPart>> set) => new(
        () => get(),
        rows => set([.. rows]),
        new FormPart(),
        Text("part", row => row.Name, (row, name) => row with { Name = name }) with { Role = Role.HeaderName },
        Column<FormPart>.Choice("text", Sources, row => (int)row.Source, (row, at) => row with { Source = (PartSource)at }),
        Text("value or path", row => row.Value, (row, value) => row with { Value = value }) with
        {
            Weight = 2,
            AppliesTo = row => row.Source != PartSource.Group,
            IsSecret = row => row.Source == PartSource.Text && Secrets.IsSecretName(row.Name),
        },
        Text("type", row => row.ContentType ?? "", (row, type) => row with { ContentType = OrNull(type) }) with
        {
            Complete = (_, before) => Completions.Of(before, 0, HeaderNames.MediaTypes),
        })
    {
        IsOff = row => row.Disabled,
        WithOff = (row, off) => row with { Disabled = off },
        Details = index => ShowDetails(() => get()[index], part => set(get().SetItem(index, part))),
        Note = index => get()[index] switch
        {
            { Source: PartSource.Group } group => (Units.Count(group.Parts.Count, "part"), Role.Info),
            { Headers.Count: > 0 and var count } => (Units.Count(count, "header"), Role.Info),
            var part => (part.FileName ?? part.Encoder) is { } extra ? (extra, Role.Info) : null,
        },
    };

    private static string? OrNull(string text) => text == "" ? null : text;

    private Column<FormPart> Text(string title, Func<FormPart, string> get, Func<FormPart, string, FormPart> set) =>
        templates.Column(title, get, set);

    private void ShowDetails(Func<FormPart> get, Action<FormPart> set)
    {
        string[] encoders = ["none", "binary", "8bit", "7bit", "base64", "quoted-printable"];
        var fileName = new TextField
        {
            Get = () => get().FileName ?? "",
            Set = text => set(get() with { FileName = OrNull(text) }),
            Paint = templates.Paint,
            Placeholder = () => "the file's own, or none",
        };
        var encoder = new Choice(
            () => encoders, () => get().Encoder ?? "none", name => set(get() with { Encoder = name == "none" ? null : name }));
        var headers = new RowEditor<string>(
            () => get().Headers,
            lines => set(get() with { Headers = [.. lines.Where(line => line != "")] }),
            "",
            templates.Column<string>("Name: value", line => line, (_, line) => line));
        shell.Dialogs.Open(new WidgetDialog($"Part {get().Name}", new Sections(
            new Section(new Form([new FormRow("File name", fileName), new FormRow("Encoding", encoder)])),
            new Section(headers, "Headers"),
            new Section(Build(() => get().Parts, parts => set(get() with { Parts = parts })), "Parts")
            {
                Shown = () => get().Source == PartSource.Group,
            })));
    }
}
