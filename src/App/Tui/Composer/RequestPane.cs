using Terminal.Gui.Input;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Timeline;
using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Composer;

/// <summary>The form: the address, the toggles, the tabs, and the chosen tab's content.</summary>
internal sealed class RequestPane : Widget
{
    public const string RequestContext = "Request";

    // The most telling first.
    private static readonly string[] ContentTabs = ["Body", "Params", "Headers"];

    private readonly Shell _shell;
    private readonly Templates _templates;
    private readonly ToggleStrip _toggles;
    private readonly TabStrip _strip;
    private Part _part;
    private LiveTransfer? _shownDuring;

    public RequestPane(Shell shell)
    {
        (_shell, _templates) = (shell, new Templates(shell));
        Curl = new CurlExchange(shell, () => Show(FilledTabs().First()));
        Tabs = new RequestTabs(shell, _templates);
        Address = new AddressBar(shell, _templates, Curl);
        _toggles = new ToggleStrip(shell, Tabs.Auth);
        _strip = new TabStrip(Tabs.Current) { Jumped = () => GoTo(_strip!.Selected) };
        shell.Drafts.Switched += ShowWhatIsSet;
    }

    private enum Part { Address, Tabs, Content }

    public AddressBar Address { get; }
    public RequestTabs Tabs { get; }
    public CurlExchange Curl { get; }
    public override string Context => RequestContext;
    public override Widget Active => Current switch { Part.Address => Address, Part.Tabs => _strip, _ => Content };
    public override int WantedHeight => 2 + HeadRows + Content.WantedHeight;

    /// <summary>Whether the screen has rows to spare for a rule under the tabs.</summary>
    public bool IsRoomy { get; set; }

    /// <summary>Whether the keyboard is below the address, where the pane is worth more room.</summary>
    public bool IsEditing => Current != Part.Address;

    /// <summary>Whether a tab has been brought up since the last send, which is worth more room too.</summary>
    public bool HasNews => _shownDuring is not null && _shownDuring == _shell.Transfer;

    private Part Current => _part == Part.Address && _shell.Draft.IsFolder ? Part.Tabs : _part;
    private int HeadRows => IsRoomy ? 4 : 3;
    private Widget Content => Tabs[_strip.Selected];

    public void Show(string tab) => (_strip.Selected, _shownDuring) = (tab, _shell.Transfer);

    /// <summary>Brings the keyboard to a tab's content.</summary>
    public void GoTo(string tab)
    {
        _shell.ClosePage();
        _shell.Focus(this);
        Show(tab);
        Enter(Part.Content, backwards: false);
    }

    public void GoToCredentials()
    {
        GoTo("Auth");
        ((Form)Content).ChooseFirstField();
    }

    public void GoToAddress()
    {
        _shell.ClosePage();
        _shell.Focus(this);
        _shownDuring = null;
        Enter(Part.Address, backwards: false);
    }

    public void MoveTab(int step)
    {
        _strip.Move(step);
        _shownDuring = _shell.Transfer;
        Content.OnEnter(backwards: false);
    }

    public override void OnEnter(bool backwards) => Enter(backwards ? Part.Tabs : Part.Address, backwards);

    public override bool OnKey(Key key) => (Current, key.Name) switch
    {
        (Part.Address, "Tab" or "Down") or (Part.Content, "Shift+Tab" or "Up") => Enter(Part.Tabs, backwards: false),
        (Part.Tabs, "Tab" or "Down" or "Enter" or "j") => Enter(Part.Content, backwards: false),
        (Part.Tabs, "Shift+Tab" or "Up" or "k") when !_shell.Draft.IsFolder => Enter(Part.Address, backwards: true),
        _ => false,
    };

    public override void Draw(Canvas canvas)
    {
        var draft = _shell.Draft;

        // Until there is a transfer, the empty timeline shows the description in full.
        var description = IsRoomy && _shell.Transfer is not null ? draft.Item.Description?.Split('\n')[0] : null;
        var inside = canvas.Pane(draft.IsFolder ? "Folder" : "Request", description, Role.Faint);
        var wide = canvas.Slice(1, 1, inside.Width + 2, inside.Height);
        if (draft.IsFolder)
        {
            inside.WriteFit(0, 0, $"Every request in {draft.Item.Name} inherits these, unless it sets its own.", Role.Muted);
        }
        else
        {
            Address.Draw(Region(inside.Row(0), Part.Address));
        }

        _toggles.Draw(wide.Row(1));
        _strip.Draw(Region(wide.Row(2), Part.Tabs));
        inside.Repeat(0, 3, IsRoomy ? inside.Width : 0, Glyphs.Current.Horizontal, Role.Border);
        Content.Draw(Region(inside.Below(HeadRows), Part.Content));
        if (Remark(canvas.Focused) is var (text, role))
        {
            canvas.Footer(text, role);
        }
    }

    /// <summary>A request that has just arrived is shown by a tab with something in it. A settings tab is left in view.</summary>
    private void ShowWhatIsSet()
    {
        if (ContentTabs.Contains(_strip.Selected) && !FilledTabs().Contains(_strip.Selected))
        {
            _strip.Selected = FilledTabs().First();
        }
    }

    private IEnumerable<string> FilledTabs() =>
        ContentTabs.Intersect(Tabs.Current().Where(tab => tab.Badge is not null).Select(tab => tab.Name))
            .DefaultIfEmpty("Params");

    private Canvas Region(Canvas canvas, Part part)
    {
        canvas.OnClick(() => _part = part);
        return canvas.Below(0, Current == part);
    }

    private bool Enter(Part part, bool backwards)
    {
        (FocusChain().Last() as TextBox)?.Revert();
        _part = part;
        Active.OnEnter(backwards);
        return true;
    }

    /// <summary>The most useful thing to say about where the keyboard is.</summary>
    private Notice? Remark(bool isFocused)
    {
        if (_strip.Selected == "Body" && Tabs.Body.Mistake is { } mistake)
        {
            return new($"{Glyphs.Current.Fail} JSON {mistake.Message}", Role.Error);
        }

        if (!isFocused || Current != Part.Content)
        {
            return _templates.Preview(_shell.Draft.Request.Url, whole: true);
        }

        var chain = FocusChain().ToList();
        var help = _strip.Selected == "Body" ? Tabs.Body.Explanation : chain.OfType<Form>().LastOrDefault()?.Current?.Help;
        var box = chain.OfType<TextBox>().LastOrDefault();
        return (box is null ? null : _templates.Preview(box.Text[box.Buffer.LineStart..box.Buffer.LineEnd]))
            ?? (help is null ? null : new(help, Role.Faint));
    }
}
