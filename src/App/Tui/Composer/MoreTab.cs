using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Curl;
using Workbench.Engine.Requests;

namespace Workbench.App.Tui.Composer;

/// <summary>Every curl option that has no better home, searchable, with those that the request uses on top.</summary>
internal sealed class MoreTab : Widget
{
    // These have a control of their own that says more than a line of text can.
    private static readonly string[] Elsewhere =
    [
        "url", "request", "head", "header", "user", "oauth2-bearer", "basic", "digest", "ntlm", "negotiate", "anyauth",
        "aws-sigv4", "netrc", "netrc-optional", "netrc-file",
    ];

    private static readonly string[] TakeCommands = ["ftp", "ftps", "smtp", "smtps", "imap", "imaps", "pop3", "pop3s", "rtsp"];

    private readonly Shell _shell;
    private readonly OptionRows _rows;
    private readonly TextField _search = new() { Placeholder = () => "Search curl's options", IsBoxed = false };
    private (string Query, string Scheme, ValueList<string> Used, Draft? Draft) _builtFor;
    private (Request? Request, ValueList<string> Names) _used;
    private Form _form = new([]);
    private bool _inForm;

    public MoreTab(Shell shell, OptionRows rows) => (_shell, _rows) = (shell, rows);

    public override Widget Active => _inForm ? Form : _search;
    public override int WantedHeight => Form.WantedHeight + 1;

    /// <summary>The names of the options here that the request sets or inherits.</summary>
    public ValueList<string> Used
    {
        get
        {
            var request = _shell.Draft.Effective.Request;
            if (!ReferenceEquals(_used.Request, request))
            {
                // Building the option table for a bare URL would only delay the first frame.
                var candidates = request == Draft.Blank.Request with { Url = request.Url } ? [] : Options;
                _used = (request, [.. candidates.Where(option => option.Get(request).Count > 0).Select(option => option.Name)]);
            }

            return _used.Names;
        }
    }

    private static IEnumerable<CurlOption> Options => OptionTable.All.Where(option =>
        option.IsEditable && option.Role != OptionRole.Body && !Elsewhere.Contains(option.Name)
        && (option.Group is not (OptionGroup.Redirect or OptionGroup.Retry) || option.Role != OptionRole.Request));

    /// <summary>Rows stay where they are while the keyboard is among them.</summary>
    private Form Form
    {
        get
        {
            var used = _inForm && _builtFor.Draft == _shell.Draft ? _builtFor.Used : Used;
            var wanted = (_search.Text, UrlText.SchemeOf(_shell), used, _shell.Draft);
            if (wanted != _builtFor)
            {
                _builtFor = wanted;
                _form = new([.. Rows()]);
            }

            return _form;
        }
    }

    /// <summary>The options of a protocol other than HTTP.</summary>
    public static Form ProtocolForm(Shell shell, SettingRows rows, OptionRows options) => new(
    [
        .. rows.When(
            request => request.Method is not null || TakeCommands.Contains(UrlText.SchemeOf(shell)),
            rows.Text("Command", "the protocol's own, unless set", new(
                request => request.Method, (request, text) => request with { Method = text }))),
        .. Options.Where(option => option.Protocols is not null && option.Role == OptionRole.Request)
            .OrderBy(option => option.Group != OptionGroup.Protocol)
            .Select(option => options.Named("--" + option.Name, option.Name)),
    ]);

    public override void OnEnter(bool backwards) => _inForm = false;

    public override bool OnKey(Key key)
    {
        if (key.Name is "Down" or "Enter" && !_inForm && Form.Current is not null)
        {
            Form.OnEnter(backwards: false);
            return _inForm = true;
        }

        if (key.Name is "Up" or "Shift+Tab" && _inForm)
        {
            _inForm = false;
            return true;
        }

        return false;
    }

    public override void Draw(Canvas canvas)
    {
        var (top, list) = (canvas.Row(0, !_inForm), canvas.Below(1, _inForm));
        top.OnClick(() => _inForm = false);
        list.OnClick(() => _inForm = true);
        top.Write(0, 0, "/", top.Focused ? Role.Accent : Role.Muted);
        _search.Draw(top.From(2));
        Form.Draw(list);
        if (Form.Current is null)
        {
            list.Empty("No option matches.");
        }
    }

    private IEnumerable<FormRow> Rows()
    {
        var (query, scheme, used, _) = _builtFor;
        var words = Fuzzy.Words(query);
        var matches = Options.Where(option => used.Contains(option.Name) || option.AppliesTo(scheme))
            .Where(option => Fuzzy.HasAll(words, $"{option.Usage} {option.Summary}"));
        if (words.Length > 0)
        {
            return matches.OrderByDescending(option => Fuzzy.Score(words, $"--{option.Name}")).Select(Row);
        }

        return matches.GroupBy(option => used.Contains(option.Name) ? "In use" : Title(option.Group))
            .OrderBy(group => group.Key != "In use")
            .SelectMany(group => group.Select(Row).Prepend(new FormRow(group.Key)));
    }

    private FormRow Row(CurlOption option) => _rows.For(option, "--" + option.Name);

    private static string Title(OptionGroup group) => group switch
    {
        OptionGroup.Http or OptionGroup.Dns or OptionGroup.Tls => group.ToString().ToUpperInvariant(),
        OptionGroup.Post => "Posting",
        OptionGroup.Curl => "Command line",
        _ => group.ToString(),
    };
}
