using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Requests;

namespace Workbench.App.Tui.Composer;

/// <summary>
/// The body: its kind, and the editor for that kind. What was written for one kind is kept while another is chosen.
/// </summary>
internal sealed class BodyTab
{
    public const string BodyContext = "Body";

    // Beyond this, checking the JSON on every key would be felt. Formatting still checks it.
    private const int LongestChecked = 1_000_000;

    private static readonly (string Name, BodyKind Kind)[] Kinds =
    [
        ("None", BodyKind.None), ("JSON", BodyKind.Json), ("Text", BodyKind.Text), ("Form", BodyKind.Form),
        ("Multipart", BodyKind.Multipart), ("File", BodyKind.File), ("Upload", BodyKind.Upload), ("GraphQL", BodyKind.GraphQl),
        ("Data", BodyKind.Data),
    ];

    private readonly Shell _shell;
    private readonly Templates _templates;
    private (string? Text, JsonMistake? Mistake) _checked;
    private (Draft? Draft, string Method) _withoutBody;

    public BodyTab(Shell shell, Templates templates, SettingRows rows, Tables tables)
    {
        (_shell, _templates) = (shell, templates);
        var kind = new Choice(KindNames, () => KindName, name => Choose(Array.Find(Kinds, entry => entry.Name == name).Kind));
        var path = rows.Text("File", "path of the file to send", new(
            request => request.Body.Path, (request, text) => request with { Body = request.Body with { Path = text } }));
        var editor = Editor(body => body.Text, (body, text) => body with { Text = text }, () => TextIsJson);
        var variables = Editor(body => body.Variables, (body, text) => body with { Variables = text }, () => true);
        var parts = new PartsEditor(shell, templates).Build(() => Body.Parts, edited => Body = Body with { Parts = edited });
        Content = new Sections(
            new Section(new Form([new FormRow("Type", kind)])),
            For(editor, BodyKind.Text, BodyKind.Json, BodyKind.GraphQl),
            new Section(variables, "Variables (JSON)") { Shown = () => Body.Kind == BodyKind.GraphQl },
            For(tables.FormEditor(), BodyKind.Form),
            For(parts, BodyKind.Multipart),
            For(new Form([path]), BodyKind.File, BodyKind.Upload),
            For(PiecesEditor(), BodyKind.Data))
        {
            CommandContext = BodyContext,
        };
    }

    public Widget Content { get; }
    public string KindName => Array.Find(Kinds, entry => entry.Kind == Body.Kind).Name ?? "None";

    /// <summary>The part of the body that should be JSON, if any.</summary>
    public string? Json => Body.Kind == BodyKind.GraphQl ? Body.Variables : TextIsJson ? Body.Text : null;

    public JsonMistake? Mistake => Json is not { Length: <= LongestChecked } json ? null
        : (ReferenceEquals(_checked.Text, json) ? _checked : _checked = (json, JsonText.Check(json))).Mistake;

    public string Explanation => Body.Kind switch
    {
        BodyKind.Json => "Sent as application/json",
        BodyKind.Text or BodyKind.File => "Sent as it is; labelled as a form unless you add a Content-Type header",
        BodyKind.Form => "Sent URL-encoded",
        BodyKind.Multipart => "Sent as multipart/form-data",
        BodyKind.Upload => "Uploaded as curl -T does",
        BodyKind.GraphQl => "The query and its variables are sent as JSON",
        BodyKind.Data => "curl's --data options, joined in order; @name reads a file",
        _ => "No body is sent",
    };

    private Body Body
    {
        get => _shell.Draft.Request.Body;
        set => _shell.Draft.Request = _shell.Draft.Request with { Body = value };
    }

    private bool TextIsJson => Body.Kind == BodyKind.Json || (Body.Kind == BodyKind.Text
        && _shell.Draft.Effective.Request.Headers.Find("Content-Type")?.Value is { } type
        && type.Split(';')[0].Trim() is var media && (media.EndsWith("/json", StringComparison.OrdinalIgnoreCase)
            || media.EndsWith("+json", StringComparison.OrdinalIgnoreCase)));

    public void Format()
    {
        if (JsonText.Check(Json!) is { } mistake)
        {
            _shell.Notify($"The JSON has a mistake at {mistake.Message}.", Role.Error);
            return;
        }

        var formatted = JsonText.Format(Json!);
        Body = Body.Kind == BodyKind.GraphQl ? Body with { Variables = formatted } : Body with { Text = formatted };
    }

    /// <summary>
    /// Edits the body's text in $EDITOR. A request without one gets a JSON body, or a text one if that is what comes back.
    /// </summary>
    public void EditExternally()
    {
        var extension = Body.Kind == BodyKind.GraphQl ? ".graphql" : Body.Kind == BodyKind.Text && !TextIsJson ? ".txt" : ".json";
        if (ExternalEditor.Edit(_shell, Body.Text ?? "", extension) is not { } text || text == (Body.Text ?? ""))
        {
            return;
        }

        Body = Body with { Text = text };
        if (Body.Kind is BodyKind.None or BodyKind.Empty)
        {
            Choose(JsonText.Check(text) is null ? BodyKind.Json : BodyKind.Text);
        }
    }

    private IReadOnlyList<string> KindNames() =>
        UrlText.IsWeb(UrlText.SchemeOf(_shell))
            ? [.. Kinds.Select(entry => entry.Name)]
            : ["None", "Text", "Multipart", "File", "Upload"];

    /// <summary>
    /// A body turns a GET into a POST, as in curl, and taking it away again turns it back. A chosen method stays.
    /// </summary>
    private void Choose(BodyKind kind)
    {
        var (draft, request) = (_shell.Draft, _shell.Draft.Request);
        if (Body.Kind is BodyKind.None or BodyKind.Empty)
        {
            _withoutBody = (draft, request.EffectiveMethod());
        }

        var changed = request with { Body = Body with { Kind = kind }, HeadOnly = false };
        var bodiless = _withoutBody.Draft == draft ? _withoutBody.Method : request.EffectiveMethod();
        draft.Request = !UrlText.IsWeb(UrlText.SchemeOf(_shell)) ? changed
            : request.Method is { } pinned ? changed.WithMethod(pinned)
            : kind == BodyKind.None ? changed.WithMethod(bodiless)
            : changed;
    }

    private Section For(Widget editor, params BodyKind[] kinds) => new(editor) { Shown = () => kinds.Contains(Body.Kind) };

    private TextEditor Editor(Func<Body, string?> get, Func<Body, string?, Body> set, Func<bool> isJson) => new()
    {
        Get = () => get(Body) ?? "",
        Set = text => Body = set(Body, text == "" ? null : text),
        BadLine = () => isJson() ? Mistake?.Line : null,
        Placeholder = () => isJson() ? "{ \"name\": \"value\" }"
            : Body.Kind == BodyKind.GraphQl ? "query { ... }" : "Type or paste the body",
        Paint = (text, roles) =>
        {
            if (isJson())
            {
                JsonText.Paint(text, roles);
            }

            _templates.Paint(text, roles);
        },
    };

    private RowEditor<DataPiece> PiecesEditor() => new(
        () => Body.Pieces,
        rows => Body = Body with { Pieces = [.. rows] },
        new DataPiece(),
        _templates.Column<DataPiece>("name=value or @file", row => row.Value, (row, value) => row with { Value = value }),
        Column<DataPiece>.Choice(
            "data",
            ["data", "binary", "raw", "urlencode", "json"],
            row => (int)row.Kind,
            (row, at) => row with { Kind = (DataKind)at }));
}
