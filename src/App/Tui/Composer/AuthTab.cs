using Workbench.App.Tui.Widgets;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;

namespace Workbench.App.Tui.Composer;

/// <summary>
/// How the request signs in. Auth from a folder is shown in the same fields, and editing one makes it the request's own.
/// </summary>
internal sealed class AuthTab(Shell shell, SettingRows rows)
{
    private const string OAuth = "OAuth 2";

    private static readonly (string Name, AuthSchemes Schemes)[] Schemes =
    [
        ("Basic", AuthSchemes.Basic), ("Bearer", AuthSchemes.Bearer), ("Digest", AuthSchemes.Digest), ("NTLM", AuthSchemes.Ntlm),
        ("Negotiate", AuthSchemes.Negotiate), ("Any", AuthSchemes.Any), ("AWS", AuthSchemes.AwsSigV4), (OAuth, AuthSchemes.None),
    ];

    // What the other schemes held, so that going round the choice and back loses nothing, yet none of it is saved unseen.
    private (Draft? Draft, AuthOptions Auth) _setAside;

    public bool IsOn => shell.Draft.Effective.Request.Auth.Enabled;

    /// <summary>Whether there is anything to sign in with.</summary>
    public bool IsFilledIn => Shown with { Enabled = false } != default;

    /// <summary>For the toggle strip.</summary>
    public string Summary => Shown is { Netrc: not NetrcMode.Off, User: null, Schemes: AuthSchemes.None } ? "netrc"
        : IsWeb ? SchemeName : "Login";

    private string? Folder => shell.Draft.Effective.OriginOf(Inheritance.Auth);
    private AuthOptions Shown => Folder is null ? shell.Draft.Request.Auth : shell.Draft.Effective.Request.Auth;
    private string UrlScheme => UrlText.SchemeOf(shell);
    private bool IsWeb => UrlText.IsWeb(UrlScheme);
    private bool UsesSasl => UrlScheme.TrimEnd('s') is "smtp" or "imap" or "pop3";
    private bool HasLogin => !IsWeb || SchemeName is not ("Bearer" or OAuth);

    private string SchemeName => Shown switch
    {
        { OAuth.Grant: not OAuthGrant.None } => OAuth,
        { AwsSigV4: not null } => "AWS",
        { Schemes: AuthSchemes.None } auth => auth.Token is null ? "Basic" : "Bearer",
        var auth => Array.Find(Schemes, entry => entry.Schemes == auth.Schemes).Name ?? auth.Schemes.ToString(),
    };

    /// <summary>Switching on brings back the folder's auth, unless the request has some of its own.</summary>
    public void Switch(bool on)
    {
        var draft = shell.Draft;
        var isOffered = draft.Folders.Any(folder => folder.Defaults?.Auth.Enabled == true);
        var own = draft.Request.Auth;
        var request = draft.Request with { Auth = own with { Enabled = on && (!isOffered || own != default) } };
        if (draft.IsFolder)
        {
            draft.Request = request;
        }
        else
        {
            draft.Change(draft.Saved with { Request = request, NoInheritedAuth = !on && isOffered });
        }
    }

    public Form Build() => new(
    [
        new FormRow("Auth", new Switch(() => IsOn, Switch) { Caption = () => "the settings below are kept while it is off" })
        {
            Note = () => Folder is { } folder ? $"from {folder}" : null,
        },
        .. rows.When(
            _ => IsWeb,
            new FormRow("Scheme", new Choice(() => [.. Schemes.Select(entry => entry.Name)], () => SchemeName, Choose))),
        .. rows.When(
            _ => HasLogin,
            Text(
                "User", @"name, DOMAIN\name, or an AWS access key", auth => auth.User, (auth, text) => auth with { User = text }),
            Secret(
                "Password",
                "asked for at each send; or {{env.NAME}}",
                auth => auth.Password,
                (auth, text) => auth with { Password = text })),
        .. rows.When(
            _ => SchemeName == "Bearer" || UsesSasl || Shown.Token is not null,
            Secret("Token", "the bearer token, or {{env.NAME}}", auth => auth.Token, (auth, text) => auth with { Token = text })),
        .. rows.When(
            _ => SchemeName == "AWS",
            Text("Signing", "aws:amz:REGION:SERVICE", auth => auth.AwsSigV4, (auth, text) => auth with { AwsSigV4 = text })),
        .. rows.When(
            _ => SchemeName == "Negotiate",
            Text("Service", "HTTP", auth => auth.ServiceName, (auth, text) => auth with { ServiceName = text }),
            Text(
                "Delegation",
                "none, policy or always",
                auth => auth.Delegation,
                (auth, text) => auth with { Delegation = text })),
        .. rows.When(
            _ => UsesSasl,
            Text(
                "Mechanism",
                "any; or AUTH=PLAIN and the like",
                auth => auth.LoginOptions,
                (auth, text) => auth with { LoginOptions = text })),
        .. rows.When(_ => SchemeName == OAuth, OAuthRows()),
        .. rows.When(
            _ => HasLogin,
            Choice("netrc", auth => auth.Netrc, (auth, mode) => auth with { Netrc = mode },
                ("Off", NetrcMode.Off), ("Required", NetrcMode.Required), ("Optional", NetrcMode.Optional))),
        .. rows.When(
            _ => Shown.Netrc != NetrcMode.Off,
            Text("netrc file", "~/.netrc", auth => auth.NetrcFile, (auth, text) => auth with { NetrcFile = text })),
    ]);

    private IEnumerable<FormRow> OAuthRows() =>
    [
        Choice("Grant", auth => auth.OAuth.Grant, (auth, grant) => auth with { OAuth = auth.OAuth with { Grant = grant } },
            ("Client credentials", OAuthGrant.ClientCredentials), ("Device code", OAuthGrant.DeviceCode),
            ("Refresh token", OAuthGrant.RefreshToken)),
        OAuthText(
            "Token URL", "https://id.example/token", oauth => oauth.TokenUrl, (oauth, text) => oauth with { TokenUrl = text }),
        .. rows.When(
            _ => Shown.OAuth.Grant == OAuthGrant.DeviceCode,
            OAuthText(
                "Device URL",
                "https://id.example/device",
                oauth => oauth.DeviceUrl,
                (oauth, text) => oauth with { DeviceUrl = text })),
        OAuthText("Client id", "", oauth => oauth.ClientId, (oauth, text) => oauth with { ClientId = text }),
        OAuthText(
            "Client secret",
            "none",
            oauth => oauth.ClientSecret,
            (oauth, text) => oauth with { ClientSecret = text },
            secret: true),
        OAuthText("Scope", "names with spaces between", oauth => oauth.Scope, (oauth, text) => oauth with { Scope = text }),
        .. rows.When(
            _ => Shown.OAuth.Grant == OAuthGrant.RefreshToken,
            OAuthText(
                "Refresh token",
                "",
                oauth => oauth.RefreshToken,
                (oauth, text) => oauth with { RefreshToken = text },
                secret: true)),
        Choice(
            "Send client",
            auth => auth.OAuth.ClientInBody,
            (auth, inBody) => auth with { OAuth = auth.OAuth with { ClientInBody = inBody } },
            ("As Basic auth", false), ("In the body", true)),
    ];

    private void Choose(string name)
    {
        var (now, aside) = (Shown, _setAside.Draft == shell.Draft ? _setAside.Auth : default);
        var all = now with
        {
            User = now.User ?? aside.User,
            Password = now.Password ?? aside.Password,
            Token = now.Token ?? aside.Token,
            AwsSigV4 = now.AwsSigV4 ?? aside.AwsSigV4,
            OAuth = now.OAuth.Grant == OAuthGrant.None ? aside.OAuth : now.OAuth,
        };
        var hasLogin = name is not ("Bearer" or OAuth);
        var grant = all.OAuth.Grant == OAuthGrant.None ? OAuthGrant.ClientCredentials : all.OAuth.Grant;
        _setAside = (shell.Draft, all);
        shell.Draft.Request = With(shell.Draft.Request, all with
        {
            Schemes = Array.Find(Schemes, entry => entry.Name == name).Schemes,
            User = hasLogin ? all.User : null,
            Password = hasLogin ? all.Password : null,
            Token = name == "Bearer" ? all.Token : null,
            AwsSigV4 = name == "AWS" ? all.AwsSigV4 ?? "aws:amz" : null,
            OAuth = name == OAuth ? all.OAuth with { Grant = grant } : default,
        });
    }

    /// <summary>Filling in the first field switches auth on.</summary>
    private Request With(Request request, AuthOptions auth) =>
        request with { Auth = auth with { Enabled = auth.Enabled || !IsFilledIn } };

    private Setting<T> Bind<T>(Func<AuthOptions, T> get, Func<AuthOptions, T, AuthOptions> set) =>
        new(_ => get(Shown), (request, value) => With(request, set(Shown, value)));

    private FormRow Text(
        string label, string hint, Func<AuthOptions, string?> get, Func<AuthOptions, string?, AuthOptions> set) =>
        rows.Text(label, hint, Bind(get, set));

    private FormRow Secret(
        string label, string hint, Func<AuthOptions, string?> get, Func<AuthOptions, string?, AuthOptions> set) =>
        rows.Text(label, hint, Bind(get, set), secret: true);

    private FormRow OAuthText(
        string label,
        string hint,
        Func<OAuthOptions, string?> get,
        Func<OAuthOptions, string?, OAuthOptions> set,
        bool secret = false) =>
        rows.Text(
            label, hint, Bind(auth => get(auth.OAuth), (auth, text) => auth with { OAuth = set(auth.OAuth, text) }), secret);

    private FormRow Choice<T>(
        string label, Func<AuthOptions, T> get, Func<AuthOptions, T, AuthOptions> set, params (string, T)[] options) =>
        rows.Choice(label, Bind(get, set), options);
}
