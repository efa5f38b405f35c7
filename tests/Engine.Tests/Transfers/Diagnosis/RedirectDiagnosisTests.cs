using Workbench.Engine.Transfers.Diagnosis;
using static Workbench.Engine.Tests.Transfers.Diagnosis.Diagnose;

namespace Workbench.Engine.Tests.Transfers.Diagnosis;

public class RedirectDiagnosisTests
{
    [Fact]
    public async Task Credentials_lost_on_a_redirect_are_the_one_cause_named_and_trust_cures_it()
    {
        using var other = new ScriptedServer(request => Reply.Status(request.Contains("Authorization:") ? 200 : 401));
        using var first = new ScriptedServer(Reply.Redirect(302, other.Url));
        var request = Get(first.Url).As("alice", "secret");

        var finding = await request.FindingAsync(FindingKind.CredentialsDropped);

        Assert.Equal($"Credentials were not sent to 127.0.0.1:{other.Port}.", finding.Text);
        await request.AssertCuredByAsync(finding);
    }

    [Fact]
    public async Task Credentials_that_the_next_host_does_not_miss_raise_no_alarm()
    {
        using var cdn = new ScriptedServer(Reply.Ok());
        using var first = new ScriptedServer(Reply.Redirect(302, cdn.Url));

        Assert.Empty(await Get(first.Url).As("alice", "secret").FindingsAsync());
    }

    [Theory]
    [InlineData(301)]
    [InlineData(302)]
    [InlineData(303)]
    public async Task A_POST_that_became_a_refused_GET_can_be_kept(int status)
    {
        using var server = new ScriptedServer(request =>
            request.Contains(" /old ") ? Reply.Redirect(status, "/new") : Reply.Status(request.StartsWith('P') ? 200 : 405));
        var request = Post($"{server.Url}/old");

        var finding = await request.FindingAsync(FindingKind.PostBecameGet);

        Assert.Equal($"--post{status}", finding.Fix!.Option);
        await request.AssertCuredByAsync(finding);
    }

    [Theory]
    [InlineData(303, "X-Any: 1")]
    [InlineData(302, "Set-Cookie: sid=1")]
    [InlineData(307, "X-Any: 1")]
    public async Task A_POST_that_was_taken_or_kept_is_not_even_remarked_on(int status, string header)
    {
        using var server = new ScriptedServer(Reply.Redirect(status, "/done", header), Reply.Ok());

        Assert.Empty(await Post(server.Url).FindingsAsync(Severity.Note));
    }

    [Fact]
    public async Task A_loop_is_reported_where_it_closes()
    {
        using var server = new ScriptedServer(request => Reply.Redirect(302, request.Contains(" /a ") ? "/b" : "/a"));

        var finding = await Get($"{server.Url}/start").FindingAsync(FindingKind.Loop);

        Assert.Equal($"Redirect loop: hop 3 leads back to hop 2, {server.Url}/a.", finding.Text);
        Assert.Null(finding.Fix);
    }

    [Fact]
    public async Task A_loop_that_waits_for_its_cookie_ends_once_cookies_are_on()
    {
        using var server = new ScriptedServer(request =>
            request.Contains("Cookie: seen") ? Reply.Ok() : Reply.Redirect(302, "/", "Set-Cookie: seen=1"));
        var request = Get(server.Url);

        await request.AssertCuredByAsync(await request.FindingAsync(FindingKind.Loop));
    }

    [Fact]
    public async Task A_long_chain_is_no_loop_and_a_higher_limit_cures_it()
    {
        using var server = new ScriptedServer(request =>
            request.Split(' ')[1] is { Length: < 6 } path ? Reply.Redirect(302, path + "x") : Reply.Ok());
        var request = Get(server.Url) with { Redirects = new() { Follow = true, Max = 2 } };

        await request.AssertCuredByAsync(await request.FindingAsync(FindingKind.RedirectLimit));
    }

    [Fact]
    public async Task Coming_back_to_a_URL_once_is_no_loop()
    {
        using var server = new ScriptedServer(Reply.Redirect(302, "/visit"), Reply.Redirect(302, "/"), Reply.Ok());

        Assert.Empty(await Get(server.Url).FindingsAsync(Severity.Note));
    }

    [Theory]
    [InlineData("/login?next=x", "<p>Welcome</p>")]
    [InlineData("/gate", "<input type=\"password\">")]
    public async Task An_API_call_that_ends_on_a_login_page_is_not_taken_for_a_success(string path, string page)
    {
        using var server = new ScriptedServer(Reply.Redirect(302, path), Reply.Ok(page, "Content-Type: text/html"));

        var finding = await Get($"{server.Url}/api/orders").FindingAsync(FindingKind.LoginPage);

        Assert.StartsWith("This 200 is an HTML login page", finding.Text);
    }

    [Theory]
    [InlineData("/api/login", "<input type=password>")]
    [InlineData("/api/docs", "<p>How to log in</p>")]
    [InlineData("/", "<input type=password>")]
    public async Task A_page_that_was_asked_for_is_no_login_surprise(string path, string page)
    {
        using var server = new ScriptedServer(Reply.Ok(page, "Content-Type: text/html"));

        Assert.Empty(await Get(server.Url + path).FindingsAsync(Severity.Note));
    }
}
