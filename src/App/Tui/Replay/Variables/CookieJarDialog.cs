using System.Globalization;
using Workbench.App.Tui.Dialogs;
using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Http.Cookies;
using Workbench.Storage.Database;

namespace Workbench.App.Tui.Replay.Variables;

/// <summary>An environment's cookies. Each change is saved as it is made, and cookies that arrive meanwhile are kept.</summary>
internal sealed class CookieJarDialog : Dialog
{
    public const string JarContext = "Cookie jar";

    private const string Help =
        "Servers' cookies gather here. A domain that starts with a dot includes its subdomains. Changes are saved as you type.";
    private const string ExpiryFormat = "yyyy-MM-dd";

    private static readonly string[] Flags = ["any", "Secure", "HttpOnly", "both"];

    private readonly Shell _shell;
    private readonly long? _environmentId;
    private readonly RowEditor<Cookie> _rows;
    private IReadOnlyList<Cookie> _cookies;

    // The store's queue alone uses this once the dialog is open.
    private IReadOnlyList<Cookie> _saved;

    public CookieJarDialog(Shell shell, StoredEnvironment? environment, IReadOnlyList<Cookie> cookies)
        : base(environment is null ? "Cookies" : $"Cookies of {environment.Name}")
    {
        (_shell, _environmentId, _cookies, _saved) = (shell, environment?.Id, cookies, cookies);
        _rows = new(
            () => _cookies,
            Change,
            new Cookie("") { Domain = "", Path = "/" },
            new("name", row => row.Name, (row, name) => row with { Name = name }) { Weight = 2, Role = Role.HeaderName },
            new("value", row => row.Value, (row, value) => row with { Value = value }) { Weight = 3, IsSecret = _ => true },
            new("domain", cookie => (cookie.IncludeSubdomains ? "." : "") + cookie.Domain, WithDomain) { Weight = 4 },
            new("path", cookie => cookie.Path ?? "", (cookie, path) => cookie with { Path = path }),
            new("flags", FlagsOf, WithFlags) { Width = 11, Role = Role.Muted, Choices = Flags })
        {
            Note = index => Problem(_cookies[index]) is { } problem
                ? (problem, Role.Error)
                : (Expiry(_cookies[index]), Role.Muted),
        };
    }

    public override string Context => JarContext;
    public override Widget Active => _rows;

    protected override int WantedWidth => 110;

    protected override int HeightAt(int width) => MessageHeight(Help, width) + Math.Max(_rows.WantedHeight, 8);

    protected override void DrawInside(Canvas canvas) => _rows.Draw(canvas.Below(DrawMessage(canvas, Help, Role.Muted)));

    private static Cookie WithDomain(Cookie cookie, string domain) =>
        cookie with { Domain = domain.Trim().TrimStart('.').ToLowerInvariant(), IncludeSubdomains = domain.StartsWith('.') };

    private static string FlagsOf(Cookie cookie) => Flags[(cookie.Secure ? 1 : 0) + (cookie.HttpOnly ? 2 : 0)];

    private static Cookie WithFlags(Cookie cookie, string flags) =>
        cookie with { Secure = flags is "Secure" or "both", HttpOnly = flags is "HttpOnly" or "both" };

    /// <summary>A row with a problem stays in the dialog and out of the jar.</summary>
    private static string? Problem(Cookie cookie) => cookie switch
    {
        { Name: "" } => "no name",
        { Domain: "" } => "no domain",
        _ when cookie.Name.Contains('=') => "not valid",
        _ when (cookie.Name + cookie.Value).Any(character => character == ';' || char.IsControl(character)) => "not valid",
        _ => null,
    };

    private static string Expiry(Cookie cookie) => cookie.Expires == 0 ? "session"
        : DateTimeOffset.FromUnixTimeSeconds(Math.Clamp(cookie.Expires, 0, DateTimeOffset.MaxValue.ToUnixTimeSeconds()))
            .ToString(ExpiryFormat, CultureInfo.InvariantCulture);

    private void Change(IReadOnlyList<Cookie> cookies)
    {
        _cookies = cookies;
        _shell.Queue.Later(() =>
        {
            List<Cookie> valid = [.. _cookies.Where(cookie => Problem(cookie) is null)];
            _shell.Store.Environments.UpdateJar(_environmentId, _saved, valid);
            _saved = valid;
        });
    }
}
