using System.Text;
using Workbench.App.Tui.Viewer.Documents;
using Workbench.App.Tui.Viewer.Formats;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Viewer;

internal enum BodyMode { Formatted, Raw, Hex }

/// <summary>How one body is being read: its mode, charset and filter, and the view that follows from them.</summary>
internal sealed class BodyViewer(Shell shell, CapturedBytes body, string? contentType) : IDisposable
{
    private BodyType? _detected;
    private long _sampled = -1;
    private JsonFilter? _filter;
    private bool _isFiltering;
    private (BodyType Type, BodyMode Mode, JsonFilter? Filter) _built;
    private DocumentView? _view;

    public CapturedBytes Bytes => body;

    /// <summary>The user's choice of charset, in place of the one detected.</summary>
    public Encoding? Charset { get; set; }

    public BodyType Type
    {
        get
        {
            // The first bytes of a stream may not show what it is, so look again until there is a full sample.
            if (Math.Min(body.Length, BodyType.SampleSize) is var available && available != _sampled)
            {
                (_detected, _sampled) = (BodyType.Of(contentType, body.ToArray(BodyType.SampleSize)), available);
            }

            return Charset is null
                ? _detected!
                : new(_detected!.Syntax == Syntax.Binary ? Syntax.Text : _detected.Syntax, Charset);
        }
    }

    public BodyMode Mode
    {
        get => field == BodyMode.Formatted && Type.Syntax == Syntax.Binary ? BodyMode.Hex : field;
        set;
    }

    /// <summary>The JSONPath as typed; empty for none.</summary>
    public string Path { get; private set; } = "";

    /// <summary>Why <see cref="Path"/> is not in effect.</summary>
    public string? FilterProblem { get; private set; }

    public string? FilterStatus =>
        Path == "" ? null : _isFiltering ? "filtering" : FilterProblem ?? Units.Count(_filter?.Matches ?? 0, "match", "matches");

    public DocumentView View
    {
        get
        {
            if (_view is null || _built != (Type, Mode, _filter))
            {
                CloseView();
                _built = (Type, Mode, _filter);
                _view = new(NewDocument(), shell.Post);
            }

            return _view;
        }
    }

    /// <summary>For the frame, such as <c>JSON · raw · windows-1252</c>.</summary>
    public IEnumerable<string> Description => new[]
    {
        Type.Name,
        Mode == BodyMode.Formatted ? null : Mode.ToString().ToLowerInvariant(),
        Type.Encoding == Encoding.UTF8 || Mode == BodyMode.Hex ? null : Type.Encoding.WebName,
    }.OfType<string>();

    /// <summary>Plain text has no formatted form to go to, and binary data none to come back to.</summary>
    public void NextMode() => Mode = Mode switch
    {
        BodyMode.Formatted => Type.Syntax == Syntax.Text ? BodyMode.Hex : BodyMode.Raw,
        BodyMode.Raw => BodyMode.Hex,
        _ => Type.Syntax == Syntax.Binary ? BodyMode.Raw : BodyMode.Formatted,
    };

    /// <summary>One filter runs at a time, and the last good result stays on show while a path is half typed.</summary>
    public void Filter(string path)
    {
        (Path, FilterProblem) = (path.Trim(), null);
        if (Path == "")
        {
            SetFilter(null);
        }
        else if (!_isFiltering)
        {
            _isFiltering = true;
            var (asked, encoding) = (Path, Type.Encoding);
            Task.Run(() => RunFilter(asked, encoding));
        }
    }

    public void Dispose()
    {
        Filter("");
        CloseView();
    }

    private void RunFilter(string path, Encoding encoding)
    {
        (JsonFilter? Filter, string? Problem) outcome;
        try
        {
            outcome = (JsonFilter.Apply(path, body, encoding), null);
        }
        catch (Exception problem) when (problem is FormatException or IOException)
        {
            outcome = (null, problem.Message);
        }

        shell.Post(() =>
        {
            _isFiltering = false;
            if (path != Path)
            {
                outcome.Filter?.Bytes.Dispose();
                Filter(Path);
            }
            else if ((FilterProblem = outcome.Problem) is null)
            {
                SetFilter(outcome.Filter);
            }
        });
    }

    private void SetFilter(JsonFilter? filter)
    {
        _filter?.Bytes.Dispose();
        _filter = filter;
    }

    private Document NewDocument()
    {
        var (bytes, type) = _filter is null ? (body, Type) : (_filter.Bytes, new BodyType(Syntax.Json, Encoding.UTF8));
        return Mode == BodyMode.Hex
            ? new HexDocument(bytes)
            : new TextDocument(bytes, type.Encoding, Mode == BodyMode.Raw ? new TextFormat() : type.Format(), shell.Redraw);
    }

    private void CloseView()
    {
        _view?.Search.Dispose();
        _view?.Document.Dispose();
    }
}
