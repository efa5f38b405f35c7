using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;
using Workbench.Engine.Transfers.Diagnosis;
using static Workbench.Engine.Tests.Transfers.Diagnosis.Diagnose;

namespace Workbench.Engine.Tests.Transfers.Diagnosis;

public class FailureDiagnosisTests
{
    private static readonly RetryOptions Once = new() { Enabled = true, Count = 1, DelaySeconds = 0.001 };

    [Theory]
    [InlineData("expired", "The certificate of 127.0.0.1 expired on 2")]
    [InlineData("early", "The certificate of 127.0.0.1 is not valid until 2")]
    [InlineData("misnamed", "The certificate is for other.test, not for 127.0.0.1.")]
    [InlineData("self-signed", "The certificate of 127.0.0.1 is self-signed.")]
    [InlineData("stranger", "Stranger CA\", which is not trusted here.")]
    public async Task A_rejected_certificate_is_explained_from_its_own_facts(string fault, string words)
    {
        using var folder = new TempFolder();
        var certificate = fault switch
        {
            "expired" => TestCertificates.Issue(TestCertificates.Root, ["127.0.0.1"], fromDay: -9, toDay: -2),
            "early" => TestCertificates.Issue(TestCertificates.Root, ["127.0.0.1"], fromDay: 2),
            "misnamed" => TestCertificates.Issue(TestCertificates.Root, ["other.test"]),
            "self-signed" => TestCertificates.Issue(null, ["127.0.0.1"]),
            _ => TestCertificates.Issue(TestCertificates.Authority("Stranger CA"), ["127.0.0.1"]),
        };
        await using var server =
            await KestrelServer.StartAsync(_ => Task.CompletedTask, true, tls: tls => tls.ServerCertificate = certificate);
        var request = Get(server.Url) with { Tls = new() { CaFile = TestCertificates.WriteTo(folder).Ca } };

        var finding = await request.FindingAsync(FindingKind.Certificate);

        Assert.Contains(words, finding.Text);
        await request.AssertCuredByAsync(finding);
    }

    [Fact]
    public async Task A_redirect_to_plain_http_is_a_warning_and_trust_is_not_offered_across_it()
    {
        using var plain = new ScriptedServer(Reply.Status(401));
        await using var secure =
            await KestrelServer.StartAsync(context => Task.Run(() => context.Response.Redirect(plain.Url)), https: true);
        var request = Get(secure.Url).As("alice", "secret") with { Tls = new() { Insecure = true } };

        var findings = await request.FindingsAsync();

        Assert.Equal([FindingKind.CredentialsDropped, FindingKind.Downgrade], findings.Select(finding => finding.Kind));
        Assert.Null(findings[0].Fix);
        Assert.Contains("not allowed here", (await findings[1].Fix!.Apply(request).FindingAsync(FindingKind.Failure)).Text);
        Assert.Single(plain.Requests);
    }

    [Fact]
    public async Task Retries_that_ran_out_can_be_raised()
    {
        using var server =
            new ScriptedServer(Reply.Status(503), Reply.Status(503), Reply.Status(503), Reply.Status(503), Reply.Ok());
        var request = Get(server.Url) with { Retry = Once };

        var finding = await request.FindingAsync(FindingKind.RetriesUsedUp);

        Assert.Equal("Retries used up: attempt 2 still got 503.", finding.Text);
        await request.AssertCuredByAsync(finding);
    }

    [Fact]
    public async Task A_retried_POST_may_have_acted_twice()
    {
        using var server = new ScriptedServer(Reply.Status(503), Reply.Ok());

        var finding = await (Post(server.Url) with { Retry = Once }).FindingAsync(FindingKind.UnsafeRetry);

        Assert.False(finding.Fix!.Apply(Post(server.Url) with { Retry = Once }).Retry.Enabled);
    }

    [Theory]
    [InlineData("PUT", 503, "X-Any")]
    [InlineData("POST", 429, "X-Any")]
    [InlineData("POST", 503, "Idempotency-Key")]
    public async Task A_retry_that_cannot_act_twice_raises_no_alarm(string method, int status, string header)
    {
        using var server = new ScriptedServer(Reply.Status(status), Reply.Ok());

        Assert.Empty(await (Post(server.Url).WithMethod(method) with { Retry = Once, Headers = [new(header, "1")] })
            .FindingsAsync());
    }

    [Fact]
    public async Task A_failure_is_put_in_plain_words_and_keeps_its_code()
    {
        var finding = await Get($"http://127.0.0.1:{ScriptedServer.ClosedPort()}").FindingAsync(FindingKind.Failure);

        Assert.StartsWith("Connection refused: nothing is listening on that port.", finding.Text);
        Assert.EndsWith("(error 7).", finding.Text);
    }

    [Fact]
    public void Every_error_code_has_words_of_its_own()
    {
        var codes = Enum.GetValues<ErrorCode>().Where(code => code != ErrorCode.None);

        Assert.All(codes, code => Assert.DoesNotContain("The transfer failed", PlainWords.Of(new(code, "why"), null)));
    }
}
