using Workbench.App.Tui.Commands;
using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Viewer;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Inspector;

/// <summary>The commands of the inspector: its tabs, the ways to read a body, and the ways to take it elsewhere.</summary>
internal static class InspectorCommands
{
    private static readonly string[] CommonCharsets =
    [
        "utf-8", "utf-16le", "utf-16be", "windows-1252", "windows-1250", "windows-1251", "iso-8859-2", "iso-8859-15", "koi8-r",
        "shift_jis", "euc-jp", "gb18030", "big5", "euc-kr",
    ];

    public static void Register(Shell shell, InspectorView pane)
    {
        var handover = new Handover(shell);
        bool HasView() => pane.View is not null;
        bool HasBody() => pane.Body is not null;
        bool HasSearch() => pane.View?.Search.Text is [_, ..];
        bool CanFold() => pane.View?.Document.CanFold == true;
        void Add(string id, string title, string[] keys, string? brief, Func<bool> available, Action run) => shell.Commands.Add(
            new Command(id, title, run) { Keys = keys, Brief = brief, Available = available, Context = pane.Context });

        Add("messages.write", "Write a message", ["Enter"], "Write", () => pane.CanSendMessages, pane.WriteMessage);
        Add("messages.close", "Close the conversation", ["x"], "Close", () => pane.CanSendMessages,
            () => shell.Transfer!.EndConversation());
        Add("viewer.search", "Search in the response", ["/"], "Search", HasView, () => OpenSearch(pane));
        Add("viewer.next", "Next match", ["n"], "Next", HasSearch, () => pane.View!.Search.Next(forward: true));
        Add("viewer.previous", "Previous match", ["N"], null, HasSearch, () => pane.View!.Search.Next(forward: false));
        Add("viewer.filter", "Filter the body with JSONPath", ["f", "$"], "Filter", () => pane.Body?.Type.Syntax == Syntax.Json,
            () => OpenFilter(pane));
        Add("viewer.clear", "Clear the search or filter", ["Esc"], null,
            () => shell.Transfer?.IsRunning == false && (HasSearch() || pane.Body?.Path is [_, ..]), () => Clear(pane));
        Add("viewer.fold", "Fold or unfold this block", ["Space"], "Fold", CanFold, () => pane.View!.Viewport.ToggleFold());
        Add("viewer.fold-all", "Fold or unfold everything", ["z"], null, CanFold, () => pane.View!.Viewport.ToggleAllFolds());
        Add("viewer.mode", "Show the body formatted, raw or as hex", ["v"], "View", HasBody, () => pane.Body!.NextMode());
        Add("viewer.wrap", "Wrap long lines, or stop", ["w"], null, HasView, () => pane.Wraps = !pane.Wraps);
        Add("viewer.charset", "Read the body in another charset", ["C"], null, HasBody, () => PickCharset(shell, pane.Body!));
        Add("viewer.copy", "Copy what this tab shows", ["y"], "Copy", HasView,
            () => handover.Copy(pane.View!.Document, $"the {pane.Tab} tab"));
        Add("viewer.save", "Save the body to a file", ["s"], "Save", () => pane.Hop?.Capture?.Body.Length > 0,
            () => Save(handover, pane.Hop!));
        Add("viewer.pager", "Open this tab in $PAGER", ["P", "|"], null, HasView, () => handover.Page(pane.View!.Document));
        foreach (var (index, tab) in InspectorTabs.Names.Index())
        {
            Add($"inspector.{tab.ToLowerInvariant()}", $"Response: {tab}", [$"{index + 1}"], null,
                () => pane.Hop is { } hop && InspectorTabs.Of(hop).Any(each => each.Name == tab), () => pane.Tab = tab);
        }
    }

    private static void OpenSearch(InspectorView pane)
    {
        var view = pane.View!;
        var from = view.Viewport.Cursor.Line;
        pane.Input = new("/", "Text to find, in any case")
        {
            Changed = text => view.Search.Start(text, view.Document.CanFold ? from : Math.Min(from, view.Viewport.Top.Line)),
            Accepted = _ => pane.Input = null,
            Cancelled = () =>
            {
                view.Search.Start("", 0);
                pane.Input = null;
            },
            Keys = [new("Enter", "Keep the search; n and N go on", "Keep"), new("Esc", "Drop the search", "Drop")],
        };
    }

    private static void OpenFilter(InspectorView pane)
    {
        // Every key would parse a large body again.
        const int LargestFilteredAsTyped = 1 << 20;
        var body = pane.Body!;
        pane.Input = new("JSONPath", "$.items[*].id", body.Path)
        {
            Changed = body.Bytes.Length <= LargestFilteredAsTyped ? body.Filter : null,
            Accepted = path =>
            {
                body.Filter(path);
                pane.Input = null;
            },
            Cancelled = () =>
            {
                body.Filter("");
                pane.Input = null;
            },
            Keys = [new("Enter", "Keep the filter", "Keep"), new("Esc", "Drop the filter", "Drop")],
        };
    }

    private static void Clear(InspectorView pane)
    {
        if (pane.View!.Search is { Text: not "" } search)
        {
            search.Start("", 0);
        }
        else
        {
            pane.Body!.Filter("");
        }
    }

    private static void PickCharset(Shell shell, BodyViewer body)
    {
        Pick? Choice(string name) => BodyType.Charset(name) is { } encoding ? new(name, () => body.Charset = encoding) : null;
        Pick[] picks = [new("As detected", () => body.Charset = null), .. CommonCharsets.Select(Choice).OfType<Pick>()];
        shell.Dialogs.Open(new PickDialog("Charset", picks) { Other = Choice });
    }

    /// <summary>The name is only a suggestion, but it comes from a URL, so it may not be a path or a hidden file.</summary>
    private static void Save(Handover handover, Hop hop)
    {
        var last = Percent.Decode(UrlParser.TryParse(hop.Url)?.Path.Split('/')[^1] ?? "");
        var name = string.Concat(last.Where(character => char.IsLetterOrDigit(character) || character is '.' or '-' or '_'))
            .TrimStart('.', '-');
        var isComplete = hop is { IsFinished: true, Error: null, Capture.Body.IsTruncated: false };
        handover.Save(hop.Capture!.Body, name == "" ? "body" : name, isComplete);
    }
}
