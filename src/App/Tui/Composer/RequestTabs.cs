using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;

namespace Workbench.App.Tui.Composer;

/// <summary>
/// The request pane's tabs: which of them apply to the draft, and what each holds. A tab is built when first shown.
/// </summary>
internal sealed class RequestTabs
{
    private readonly Shell _shell;
    private readonly Tables _tables;
    private readonly MoreTab _more;
    private readonly OrderedDictionary<string, Lazy<Widget>> _contents;
    private readonly Lazy<Widget> _protocol;

    public RequestTabs(Shell shell, Templates templates)
    {
        var rows = new SettingRows(shell, templates);
        var options = new OptionRows(shell, rows, templates);
        (_shell, _tables, _more) = (shell, new Tables(shell, templates), new MoreTab(shell, options));
        (Body, Auth, Checks) = (new(shell, templates, rows, _tables), new(shell, rows), new(shell, templates));
        _protocol = new(() => MoreTab.ProtocolForm(shell, rows, options));
        _contents = new()
        {
            ["Variables"] = new(_tables.VariablesEditor),
            ["Params"] = new(_tables.ParamsEditor),
            ["Headers"] = new(_tables.HeadersEditor),
            ["Body"] = new(Body.Content),
            ["Auth"] = new(Auth.Build),
            ["Redirects"] = new(() => PolicyTabs.RedirectsForm(rows)),
            ["Retry"] = new(() => PolicyTabs.RetryForm(rows)),
            ["Network"] = new(() => NetworkTab.Build(shell, rows, options)),
            ["Checks"] = new(Checks.Build),
            ["More"] = new(_more),
        };
    }

    public BodyTab Body { get; }
    public AuthTab Auth { get; }
    public ChecksTab Checks { get; }
    public IEnumerable<string> Names => _contents.Keys;

    public Widget this[string name] => _contents.GetValueOrDefault(name, _protocol).Value;

    public IReadOnlyList<Tab> Current()
    {
        var (request, scheme) = (_shell.Draft.Effective.Request, UrlText.SchemeOf(_shell));
        var headers = Counted("Headers", request.Headers.Count(header => !header.Disabled));
        var more = Counted("More", _more.Used.Count);
        Tab[] settings = [new("Auth"), new("Redirects"), new("Retry"), new("Network")];
        if (_shell.Draft.Item is Folder folder)
        {
            return [Counted("Variables", folder.Variables.Count), headers, .. settings, more];
        }

        var body = request.Body.Kind is BodyKind.None or BodyKind.Empty ? new Tab("Body")
            : Body.Mistake is null ? new("Body", Glyphs.Current.On) : new("Body", Glyphs.Current.Fail, Role.Error);
        var parameters = Counted("Params", _tables.Params.Count(row => !row.Disabled));
        return scheme switch
        {
            "http" or "https" => [parameters, headers, body, .. settings, Checks.Tab, more],
            "ws" or "wss" => [parameters, headers, .. settings, Checks.Tab, more],
            "file" => [body, Checks.Tab, more],
            _ => [new(scheme.ToUpperInvariant()), body, new("Auth"), new("Retry"), new("Network"), Checks.Tab, more],
        };
    }

    private static Tab Counted(string name, int count) => new(name, count > 0 ? $"{count}" : null);
}
