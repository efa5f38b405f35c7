using Terminal.Gui.Input;
using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Storage.Formats;

namespace Workbench.App.Tui.Replay.Files;

/// <summary>Asks how and where to export. Enter goes ahead from any row.</summary>
internal sealed class ExportDialog : Dialog
{
    private static readonly (string Name, ExportFormat Format, string Help)[] Formats =
    [
        ("json", ExportFormat.Json, "Workbench's own: loses nothing, and reads well in a diff."),
        ("curl", ExportFormat.Curl, "A shell script of curl commands that send the same bytes."),
        ("http", ExportFormat.Http, "A .http file, for editors' REST clients."),
        ("postman", ExportFormat.Postman, "A Postman 2.1 collection."),
    ];

    private readonly Form _form;
    private readonly TextField _file;
    private readonly Action<ExportFormat, bool, string> _export;
    private int _format;
    private bool _withSecrets;
    private string? _problem;

    /// <param name="export">Takes the format, whether to include secrets, and the file as typed. It may refuse them.</param>
    public ExportDialog(
        Shell shell, string name, Func<ExportFormat, string> suggestFile, Action<ExportFormat, bool, string> export)
        : base($"Export {name}")
    {
        (_export, _file) = (export, PathField.Create(shell, suggestFile(Formats[0].Format)));
        _file.Placeholder = () => "none: copy it to the clipboard";
        _form = new(
        [
            new("Format", new Choice(() => [.. Formats.Select(format => format.Name)], () => Formats[_format].Name, Choose)),
            new("File", _file),
            new("Secrets", new Switch(() => _withSecrets, on => _withSecrets = on)
            {
                Caption = () => _withSecrets ? "written out in clear text" : "passwords and tokens are left out",
            }),
        ]);

        void Choose(string chosen)
        {
            var isSuggestion = _file.Text == suggestFile(Formats[_format].Format);
            _format = Array.FindIndex(Formats, format => format.Name == chosen);
            _file.Text = isSuggestion ? suggestFile(Formats[_format].Format) : _file.Text;
        }
    }

    public override IEnumerable<KeyHint> Hints =>
        [new("Enter", "Export", "Export"), new("Tab", "Next row", "Next"), .. _form.Active?.Hints ?? []];

    /// <summary>The form is not offered as the active child, because it would take Enter for a move to the next row.</summary>
    public override bool OnKey(Key key)
    {
        if (key.Name == "Enter" && _file.Active is null)
        {
            Accept();
            return true;
        }

        return _form.FocusChain().Reverse().Any(widget => widget.OnKey(key)) || base.OnKey(key);
    }

    public override bool OnPaste(string text) => _form.Active?.OnPaste(text) == true;

    private void Accept()
    {
        try
        {
            _export(Formats[_format].Format, _withSecrets, _file.Text);
            Close();
        }
        catch (FormatException refusal)
        {
            _problem = refusal.Message;
        }
    }

    protected override int HeightAt(int width) => _form.WantedHeight + MessageHeight(_problem ?? Formats[_format].Help, width);

    protected override void DrawInside(Canvas canvas)
    {
        _form.Draw(canvas.Slice(0, 0, canvas.Width, _form.WantedHeight));
        var (text, role) = _problem is null ? (Formats[_format].Help, Role.Muted) : (_problem, Role.Error);
        DrawMessage(canvas.Below(_form.WantedHeight + 1), text, role);
    }
}
