using Terminal.Gui.Input;
using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Curl.Shell;

namespace Workbench.App.Tui.Composer;

/// <summary>The method, the URL and the Send button.</summary>
internal sealed class AddressBar : Widget
{
    private static readonly string[] Methods =
        ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS", "QUERY", "TRACE", "PROPFIND"];

    private readonly Shell _shell;
    private bool _onMethod;

    public AddressBar(Shell shell, Templates templates, CurlExchange curl)
    {
        _shell = shell;
        Url = new TextField
        {
            Get = () => shell.Draft.Request.Url,
            Set = text => shell.Draft.Request = shell.Draft.Request with { Url = text },
            Placeholder = () => "Type a URL, or paste a curl command",
            Complete = templates.Complete,
            Paint = (text, roles) =>
            {
                UrlText.Paint(text, roles);
                templates.Paint(text, roles);
            },
            Pasting = text =>
            {
                var isCommand = PastedCurl.LooksLikeCurl(text);
                if (isCommand)
                {
                    curl.Fill(text);
                }

                return isCommand;
            },
        };
    }

    public TextField Url { get; }
    public override Widget? Active => OnMethod ? null : Url;

    public override IEnumerable<KeyHint> Hints => OnMethod
        ? [new("Enter", "Choose from the list", "Choose"), new("Space", "Next method (also arrows or a letter)", "Next")]
        :
        [
            new("Enter", "Send, or read a typed curl command", "Send"),
            .. Offer("focus.inspector", "Response", _shell.Transfer is not null),
            new("Tab", "On to the tabs", "Next"),
            .. Offer("request.method", "Method", HasMethod),
            new("PageUp PageDown", "Scroll the response"),
        ];

    private bool HasMethod => UrlText.SchemeOf(_shell) is "http" or "https";
    private bool OnMethod => _onMethod && HasMethod;
    private string Method => _shell.Draft.Request.EffectiveMethod();

    public override void OnEnter(bool backwards) => _onMethod = false;

    /// <summary>Any token is a method (RFC 9110, 9.1).</summary>
    public void PickMethod()
    {
        List<Pick> picks = [.. Methods.Select(method => new Pick(method, () => SetMethod(method)))];
        _shell.Dialogs.Open(new PickDialog("Method", picks, selected: Math.Max(0, Methods.IndexOf(Method)))
        {
            Placeholder = "Type to search, or type any other method",
            Other = text => text.ToUpperInvariant() is var method && HeaderNames.IsToken(method) && !Methods.Contains(method)
                ? new Pick(method, () => SetMethod(method), "another method")
                : null,
        });
    }

    public override bool OnKey(Key key)
    {
        switch (key.Name)
        {
            case "Enter" when OnMethod:
                PickMethod();
                return true;
            case "Enter":
                _shell.Send();
                return true;
            case "Shift+Tab" when !OnMethod && HasMethod:
            case "Tab" when OnMethod:
                _onMethod = !OnMethod;
                return true;
            default:
                return OnMethod && new Choice(() => Methods[..7], () => Method, SetMethod).OnKey(key);
        }
    }

    public override void Draw(Canvas canvas)
    {
        var label = HasMethod
            ? $"{TextWidth.Fit(Method, 12)} {Glyphs.Current.Expanded}"
            : UrlText.SchemeOf(_shell).ToUpperInvariant();
        var method = canvas.Slice(0, 0, TextWidth.Of(label) + 2, 1, OnMethod);
        method.Fill(method.Focused ? Role.Selection : Role.Field).Write(1, 0, label, Theme.ForMethod(HasMethod ? Method : ""));
        if (HasMethod)
        {
            method.OnClick(PickMethod);
            method.OnJump(0, 0, 'v', PickMethod);
        }

        var isRunning = _shell.Transfer?.IsRunning == true;
        var send = canvas.From(canvas.Width >= 40 ? canvas.Width - 8 : canvas.Width).Fill(Role.Button);
        send.Write(0, 0, isRunning ? "[ Stop ]" : "[ Send ]", Role.Button);
        send.OnClick(() => _shell.Commands.Run(isRunning ? "request.cancel" : "request.send"));

        var url = canvas.Slice(method.Width + 1, 0, canvas.Width - method.Width - send.Width - 2, 1, !OnMethod);
        url.OnClick(() => _onMethod = false);
        url.OnJump(-1, 0, 'u', () => _shell.Commands.Run("focus.request"));
        Url.Draw(url);
    }

    private KeyHint[] Offer(string id, string brief, bool applies) =>
        applies && _shell.Commands.FirstKeyOf(_shell.Commands[id]) is { } key ? [new(key, _shell.Commands[id].Title, brief)] : [];

    private void SetMethod(string method) => _shell.Draft.Request = _shell.Draft.Request.WithMethod(method);
}
