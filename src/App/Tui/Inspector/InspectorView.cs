using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Timeline;
using Workbench.App.Tui.Viewer;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Inspector;

/// <summary>The pane that shows the picked hop, a tab at a time.</summary>
internal sealed class InspectorView : Widget
{
    public const string InspectorContext = "Inspector";

    private const int LongestAnswer = 36;

    private readonly Shell _shell;
    private readonly TabStrip _tabs;
    private readonly InputLine _message;
    private Inspection? _inspection;
    private Hop? _greeted;
    private int _width = 76;

    public InspectorView(Shell shell)
    {
        _shell = shell;
        _tabs = new(() => IsPending ? [new(InspectorTabs.Next)] : InspectorTabs.Of(shell.Transfer?.Selected))
        {
            Jumped = () => shell.Focus(this),
        };
        _message = new("Send", "Type a message and press Enter")
        {
            Accepted = SendMessage,
            Cancelled = () => Input = null,
            Keys = [new("Enter", "Send the message", "Send"), new("Esc", "Leave the line, to scroll or close", "Leave")],
        };
        InspectorCommands.Register(shell, this);

        // A tab stays chosen from send to send, but another request starts at its first.
        shell.Drafts.Switched += () => Tab = "";
    }

    public override string Context => InspectorContext;
    public override Widget? Active => (Widget?)Input ?? View;

    /// <summary>The line that has the keyboard, if one does.</summary>
    public InputLine? Input { get; set; }

    public bool Wraps { get; set; } = true;

    public string Tab
    {
        get => _tabs.Selected;
        set => _tabs.Selected = value;
    }

    public Hop? Hop => Inspection?.Hop;

    /// <summary>The body, while its tab is on show.</summary>
    public BodyViewer? Body => Tab == InspectorTabs.Body ? Inspection?.Body : null;

    public DocumentView? View => Inspection?.View(Tab, _width);

    public bool CanSendMessages => _shell.Transfer is { IsRunning: true } && Hop is { } hop && Conversation.IsOpen(hop);

    public override IEnumerable<KeyHint> Hints => Input is null && Hop is not null ? _tabs.Hints : [];

    private bool IsPending => _shell.Transfer is { Pending: not null, Chosen: null };

    private Inspection? Inspection
    {
        get
        {
            if (_shell.Transfer?.Selected is var hop && hop != _inspection?.Hop)
            {
                _inspection?.Dispose();
                (_inspection, Input) = (hop is null ? null : new(_shell, _shell.Transfer!, hop), null);
            }

            return _inspection;
        }
    }

    public void WriteMessage() => Input = _message;

    public override bool OnKey(Key key) =>
        Input is null ? _tabs.OnKey(key) : key.Name is "Up" or "Down" or "PageUp" or "PageDown" && View!.OnKey(key);

    public override void Draw(Canvas canvas)
    {
        _width = canvas.Width - 4;
        if (Inspection is not { Hop: var hop })
        {
            canvas.Pane("Response").Empty("The body, headers, timing and TLS of any hop will show here.");
            return;
        }

        Greet(hop);
        var detail = Body is { } body ? string.Join(" · ", Details(hop, body)) : null;
        var inside = canvas.Pane(IsPending ? "About to send" : Title(hop), detail);
        var line = Input ?? (CanSendMessages ? _message : null);
        _tabs.Draw(canvas.Slice(1, 1, canvas.Width - 2, Math.Min(1, inside.Height), focus: Input is null));
        var view = View!;
        view.Wraps = Wraps;
        view.Draw(inside.Slice(0, 1, inside.Width, inside.Height - (line is null ? 1 : 2), focus: Input is null));
        if (line is not null)
        {
            var row = inside.Row(inside.Height - 1, focus: Input is not null);
            row.OnClick(() => Input = line);
            line.Draw(row);
        }

        DrawFooter(canvas, view);
    }

    private static IEnumerable<string> Details(Hop hop, BodyViewer body) =>
        body.Bytes.IsTruncated ? body.Description.Append($"first {Units.Size(body.Bytes.Length)}")
        : hop.Error is not null && hop.Error.Code != ErrorCode.HttpError ? body.Description.Append("incomplete")
        : body.Description;

    private string Title(Hop hop)
    {
        var answer = hop.Response is { } head ? $"{(head.Status > 0 ? head.Status : null)} {head.Reason}".Trim() : "";
        string?[] parts =
        [
            $"Hop {hop.Number}",
            hop.Kind == HopKind.Step ? hop.Method : null,
            answer != "" ? TextWidth.Fit(Masking.Of(_shell, _shell.Transfer!).Text(answer), LongestAnswer) : null,
            hop is { Response: null, Error: not null } ? "failed" : null,
            hop.Response?.Version,
            hop.Response is null && hop.BodyBytesReceived == 0
                ? null
                : Units.Size(Math.Max(hop.BodyBytesReceived, hop.Capture?.Body.Length ?? 0)),
        ];
        return string.Join(" · ", parts.Where(part => !string.IsNullOrEmpty(part)));
    }

    private void DrawFooter(Canvas pane, DocumentView view)
    {
        var (search, body) = (view.Search, Body);
        string?[] parts =
        [
            body?.FilterStatus is { } status ? Input is null ? $"{body.Path}: {status}" : status : null,
            search.Text == "" ? null : $"/{search.Text}{(search.Status is null ? "" : $": {search.Status}")}",
            view.Position,
            view.Document.Problem,
        ];
        if (string.Join(" · ", parts.OfType<string>()) is [_, ..] note)
        {
            var isAmiss = (body?.FilterProblem ?? view.Document.Problem) is not null || search.Status == Search.NotFound;
            pane.Footer(note, isAmiss ? Role.Warning : note == view.Position ? Role.Muted : Role.Accent);
        }
    }

    /// <summary>A conversation that opens brings the keyboard to its line, and one that ends takes the line away.</summary>
    private void Greet(Hop hop)
    {
        if (!CanSendMessages)
        {
            Input = Input == _message ? null : Input;
        }
        else if (hop != _greeted)
        {
            (_greeted, Input) = (hop, _message);
            Tab = InspectorTabs.Dialogue;
            _shell.Post(() => _shell.Focus(this));
        }
    }

    private void SendMessage(string text)
    {
        _shell.Transfer!.SendMessage(text);
        _message.Text = "";
        View?.Viewport.GoToEnd();
    }
}
