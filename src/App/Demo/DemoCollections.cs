using Workbench.Engine.Replay;
using Workbench.Engine.Requests;

namespace Workbench.App.Demo;

/// <summary>
/// The tour. Every request in "Demo" passes, and every one in "Troubleshooting" fails in a way that the timeline explains.
/// </summary>
/// <param name="authorityFile">Where the server's CA certificate is.</param>
internal sealed class DemoCollections(DemoServer server, string authorityFile)
{
    public const string FirstRequest = "Demo/Start here";

    private static readonly AuthOptions Ada = new() { Enabled = true, User = DemoAccounts.User, Password = "{{password}}" };
    private static readonly AuthOptions Bearer = new() { Enabled = true, Schemes = AuthSchemes.Bearer, Token = "{{token}}" };
    private static readonly RetryOptions Retrying = new() { Enabled = true };

    public static ValueList<VariableSet> Environments { get; } =
        [new("europe", [new("region", "eu")]), new("america", [new("region", "us")])];

    public IEnumerable<Collection> All() =>
    [
        Shop("Demo", "A tour of the workbench. Replay it twice and compare the runs.", [.. Basics(), SigningIn(), Reading()]),
        Shop("Live", "Conversations that go on until one side ends them.", [.. Live()]),
        Shop("Troubleshooting", "Each of these goes wrong. The timeline says why, and often offers the cure.", [.. Faults()]),
    ];

    private Collection Shop(string name, string description, ValueList<Item> items) => new(new Folder(name)
    {
        Description = description,
        Items = items,
        Variables =
        [
            new("shop", $"https://shop.localhost:{server.SecurePort}"),
            new("region", "eu"),
            new("password", DemoAccounts.Password, Secret: true),
        ],
        Defaults = new()
        {
            Url = "",
            Tls = new() { CaFile = authorityFile },
            Proxy = new() { NoProxy = "*" },
            Network = new() { IpVersion = IpVersion.V4 },
        },
    });

    private IEnumerable<SavedRequest> Basics() =>
    [
        new("Start here", Post("/checkout", """{ "basket": ["Sencha", "Earl Grey"] }""") with
        {
            Headers = [new("Accept", "application/json"), new("Idempotency-Key", "{{$uuid}}")],
            Retry = Retrying,
        })
        {
            Description = "One order takes four hops: a busy server, a retry and two redirects.\n"
                + "Afterwards, F2 and F3 change the outcome and F8 replays the whole tour.",
            Checks = [Status(200), new(Subject.JsonPath, "$.status", Expected: "confirmed")],
        },
        new("Redirect chain", Get("") with { Url = $"http://shop.localhost:{server.PlainPort}/sale" })
        {
            Description = "From http to https, then to another host. Switch redirects off with F2 to follow them one at a time.",
            Checks = [new(Subject.HopCount, Expected: "3"), new(Subject.HopStatus, "1", Expected: "301")],
        },
        new("Flaky 503", Get("/flaky") with { Retry = Retrying })
        {
            Description = "Fails twice, then works. Watch the waits count down. F3 switches retries off.",
        },
        new("Slow response", Get("/slow"))
        {
            Description = "A second of silence, then a slow download with its progress and speed. Esc cancels it.",
        },
        new("Variables", Get("/stock?region={{region}}"))
        {
            Description = "The environment sets the region. The stock falls with each call, so two runs of it differ.",
            Checks =
            [
                new(Subject.JsonPath, "$.region", Expected: "{{region}}"),
                new(Subject.JsonPath, "$.stock.Assam", Comparison.Above, "0"),
            ],
        },
    ];

    private static Folder SigningIn() => new("Signing in")
    {
        Items =
        [
            new SavedRequest("Login flow", Get("/login").WithMethod("POST") with { Auth = Ada })
            {
                Description = "Basic auth earns a session cookie, and another cookie is rejected: see the Cookies tab of hop 1. "
                    + "The token in the answer is captured. F4 switches auth off.",
                Checks = [Status(200), new(Subject.FinalUrl, null, Comparison.Contains, "/account")],
                Captures = [new("token", Subject.JsonPath, "$.token", Secret: true)],
            },
            new SavedRequest("Captured token", Get("/api/me") with { Auth = Bearer })
            {
                Description = "Uses the token that \"Login flow\" captured, so send that first. The Sent tab decodes the JWT.",
                Checks = [new(Subject.JsonPath, "$.user", Expected: DemoAccounts.User)],
            },
            new SavedRequest("Digest", Get("/digest") with { Auth = Ada with { Schemes = AuthSchemes.Digest } })
            {
                Description = "The challenge and its answer are a hop each. The Changes tab shows what the second adds.",
            },
            new SavedRequest("OAuth client", WithOAuth(OAuthGrant.ClientCredentials))
            {
                Description = "The token exchange is a hop too. The token is used again until it expires, five seconds later.",
            },
            new SavedRequest("OAuth device", WithOAuth(OAuthGrant.DeviceCode))
            {
                Description = "Shows a code to enter on another device, which suits SSH. The demo approves it by itself.",
            },
        ],
    };

    private static Folder Reading() => new("Bodies")
    {
        Items =
        [
            new SavedRequest("Big JSON", Get("/catalog"))
            {
                Description = "75,000 products on one line. Search it, fold it, or filter it with $.products[0:3].name.",
            },
            new SavedRequest("Echo", Post("/echo", """{ "id": "{{$uuid}}", "region": "{{region}}" }"""))
            {
                Description = "Answers with what it was sent. Try the other kinds of body.",
            },
        ],
    };

    private IEnumerable<SavedRequest> Live() =>
    [
        new("Server-sent events", Get("/events")) { Description = "Seven events, shown as they arrive." },
        new("WebSocket", new() { Url = $"wss://shop.localhost:{server.SecurePort}/chat" })
        {
            Description = "The upgrade is a hop. Then type messages; \"bye\" hangs up.",
        },
    ];

    private IEnumerable<SavedRequest> Faults() =>
    [
        new("Dropped credentials", Get("/invoices") with { Auth = Ada })
        {
            Description = "The password is right, yet the answer is 401. The timeline shows where it was left behind.",
        },
        new("Redirect loop", Get("/loop/a")) { Description = "Fifty redirects. The timeline shows where the loop closes." },
        new("POST became GET", Post("/api/reviews", """{ "stars": 5 }"""))
        {
            Description = "A missing slash costs the request its method and its body.",
        },
        new("Wrong auth scheme", Get("/digest") with { Auth = Ada }) { Description = "Basic, where Digest is wanted." },
        new("Login page", Get("/api/report") with { Headers = [new("Accept", "application/json")] })
        {
            Description = "A 200 that is not the answer: the API call lands on an HTML form.",
            Checks = [new(Subject.Header, "Content-Type", Comparison.Contains, "json")],
        },
        new("Wrong certificate", Get("") with { Url = $"https://other.localhost:{server.SecurePort}/echo" })
        {
            Description = "The certificate is for another name. The TLS tab lists the names that it has.",
        },
    ];

    private static Request Get(string path) => new() { Url = "{{shop}}" + path, Redirects = new() { Follow = true } };

    private static Request Post(string path, string json) =>
        Get(path) with { Body = new() { Kind = BodyKind.Json, Text = json } };

    private static Request WithOAuth(OAuthGrant grant) => Get("/api/me") with
    {
        Auth = new()
        {
            Enabled = true,
            OAuth = new()
            {
                Grant = grant,
                TokenUrl = "{{shop}}/oauth/token",
                DeviceUrl = grant == OAuthGrant.DeviceCode ? "{{shop}}/oauth/device" : null,
                ClientId = DemoAccounts.User,
                ClientSecret = grant == OAuthGrant.ClientCredentials ? "{{password}}" : null,
            },
        },
    };

    private static Check Status(int status) => new(Expected: $"{status}");
}
