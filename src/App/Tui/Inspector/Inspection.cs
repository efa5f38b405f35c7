using Workbench.App.Tui.Inspector.Tabs;
using Workbench.App.Tui.Timeline;
using Workbench.App.Tui.Viewer;
using Workbench.App.Tui.Viewer.Documents;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Inspector;

/// <summary>The views of the hop being inspected. Each tab keeps its place and its search until another hop is picked.</summary>
internal sealed class Inspection(Shell shell, LiveTransfer transfer, Hop hop) : IDisposable
{
    /// <summary>A body of unknown length that is still coming after this long is a stream, and is read at its end.</summary>
    private static readonly TimeSpan StreamAfter = TimeSpan.FromSeconds(1);

    private readonly Dictionary<string, (DocumentView View, object Version)> _sheets = [];
    private BodyViewer? _body;

    public Hop Hop => hop;

    /// <summary>Null while there are no bytes.</summary>
    public BodyViewer? Body => _body ??= hop.Capture is { Body.Length: > 0 } capture
        ? new(shell, capture.Body, hop.Response?.Header("Content-Type"))
        : null;

    public DocumentView View(string tab, int width)
    {
        if (tab == InspectorTabs.Body && Body is { } body)
        {
            body.View.FollowsByDefault |= HopProgress.IsOpenEnded(hop)
                && (body.Type.Syntax == Syntax.Events || transfer.Now - hop.Times.FirstByte > StreamAfter);
            return body.View;
        }

        var masking = Masking.Of(shell, transfer);
        var step = tab == InspectorTabs.Next ? transfer.Pending : null;
        object version = (step ?? InspectorTabs.Version(tab, hop, transfer, width), masking.IsRevealed, transfer.SecretValues);
        if (_sheets.TryGetValue(tab, out var known) && known.Version.Equals(version))
        {
            return known.View;
        }

        var document = new ListDocument(step is null
            ? InspectorTabs.Lines(tab, hop, transfer, masking, width)
            : PendingLines(step, masking));
        var view = known.View ?? new(document, shell.Post) { FollowsByDefault = tab == InspectorTabs.Dialogue };
        view.Viewport.Replace(document);
        _sheets[tab] = (view, version);
        return view;
    }

    public void Dispose() => _body?.Dispose();

    private static List<StyledLine> PendingLines(PendingStep step, Masking masking)
    {
        var sheet = new Sheet(masking);
        PendingTab.Write(sheet, step);
        return sheet.Lines;
    }
}
