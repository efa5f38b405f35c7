using System.Text;
using System.Text.Json.Nodes;

namespace Workbench.App.Demo;

/// <summary>The make-believe shop that the demo's requests visit.</summary>
internal sealed class DemoSite(int securePort)
{
    private readonly DemoAccounts _accounts = new();
    private int _checkouts;
    private int _flakyCalls;
    private int _stockCalls;

    public async Task AnswerAsync(DemoExchange call)
    {
        await call.PauseAsync(call.Path.StartsWith("/loop", StringComparison.Ordinal) ? 0 : Random.Shared.Next(70, 150));
        await (call.Path switch
        {
            "/checkout" => CheckoutAsync(call),
            "/orders/latest" => call.RedirectAsync(307, Secure("eu.shop", "/orders/1042")),
            "/orders/1042" => call.JsonAsync(200, DemoContent.Order()),
            "/sale" => call.RedirectAsync(301, Secure("shop", "/offers")),
            "/offers" => call.RedirectAsync(302, Secure("eu.shop", "/offers/today")),
            "/offers/today" => call.ReplyAsync(200, "text/html", DemoContent.Page("Café", "Green tea (雪芽) at half price.")),
            "/flaky" => FlakyAsync(call),
            "/slow" => DemoStreams.SlowAsync(call),
            "/events" => DemoStreams.EventsAsync(call),
            "/chat" => DemoStreams.ChatAsync(call),
            "/catalog" => call.ReplyAsync(200, "application/json", DemoContent.Catalog()),
            "/stock" => call.JsonAsync(200, DemoContent.Stock(call.Parameter("region"), Interlocked.Increment(ref _stockCalls))),
            "/echo" => call.JsonAsync(200, DemoContent.Echo(call)),
            "/login" => _accounts.LoginAsync(call),
            "/account" => _accounts.AccountAsync(call),
            "/digest" => _accounts.DigestAsync(call),
            "/oauth/token" => _accounts.TokenAsync(call),
            "/oauth/device" => _accounts.DeviceAsync(call, Secure("shop", "/activate")),
            "/activate" => call.ReplyAsync(200, "text/html", DemoContent.Page("Device", "The demo approves every code.")),
            "/api/me" => _accounts.MeAsync(call),
            "/invoices" => call.RedirectAsync(302, Secure("billing.shop", "/private/invoices")),
            "/private/invoices" => DemoAccounts.InvoicesAsync(call),
            "/loop/a" => call.RedirectAsync(302, "/loop/b"),
            "/loop/b" => call.RedirectAsync(302, "/loop/c"),
            "/loop/c" => call.RedirectAsync(302, "/loop/a"),
            "/api/report" => call.RedirectAsync(302, "/signin?next=/api/report"),
            "/signin" => call.ReplyAsync(200, "text/html; charset=utf-8", DemoContent.SignInPage()),
            "/api/reviews" => call.RedirectAsync(301, "/api/reviews/"),
            "/api/reviews/" when call.Method == "POST" => call.JsonAsync(201, new JsonObject { ["saved"] = true }),
            "/api/reviews/" => call.ErrorAsync(405, "reviews must be posted", "Allow: POST"),
            _ => call.ReplyAsync(404, "text/plain", Encoding.UTF8.GetBytes("Nothing is here. /echo answers any request.\n")),
        });
    }

    private string Secure(string host, string path) => $"https://{host}.localhost:{securePort}{path}";

    /// <summary>Busy every other time, so that each send shows one retry.</summary>
    private Task CheckoutAsync(DemoExchange call) => Interlocked.Increment(ref _checkouts) % 2 == 1
        ? call.ErrorAsync(503, "the till is busy", "Retry-After: 1")
        : call.RedirectAsync(303, "/orders/latest", "Set-Cookie: basket=b-7f3a; Path=/; Secure; HttpOnly");

    private Task FlakyAsync(DemoExchange call) => (Interlocked.Increment(ref _flakyCalls) % 3) switch
    {
        1 => call.ErrorAsync(503, "warming up"),
        2 => call.ErrorAsync(503, "nearly there", "Retry-After: 1"),
        _ => call.JsonAsync(200, new JsonObject { ["status"] = "ready" }),
    };
}
