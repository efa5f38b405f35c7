using Workbench.Engine.Http.Cookies;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Http;

public class CookieTests
{
    private static readonly DateTimeOffset Now = new(2030, 1, 1, 0, 0, 0, default);

    private readonly CookieJar _jar = new();

    [Theory]
    [InlineData("a=1", "www.a.co.uk", "/dir/page", true)]
    [InlineData("a=1", "sub.www.a.co.uk", "/dir/page", false)]
    [InlineData("a=1", "www.a.co.uk", "/directory", false)]
    [InlineData("a=1; Domain=.A.co.uk; Path=/", "other.a.co.uk", "/", true)]
    [InlineData("a=1; Domain=a.co.uk; Path=/", "nota.co.uk", "/", false)]
    [InlineData("a=1; Max-Age=0; Expires=1 Jan 2040", "www.a.co.uk", "/dir", false)]
    [InlineData("a=1; Expires=1 Jan 2040", "www.a.co.uk", "/dir", true)]
    public void A_cookie_goes_only_where_it_belongs(string header, string host, string path, bool isSent)
    {
        _jar.Receive(header, new("www.a.co.uk", "/dir/page", false), Now);

        Assert.Equal(isSent, _jar.For(new(host, path, false), Now).Count == 1);
    }

    [Theory]
    [InlineData("a=1; Domain=co.uk", "public suffix")]
    [InlineData("a=1; Domain=uk", "public suffix")]
    [InlineData("a=1; Domain=b.co.uk", "may not set")]
    [InlineData("a=1; Secure", "plain HTTP")]
    [InlineData("__Host-a=1", "__Host-")]
    [InlineData("a=1\t2", "control")]
    [InlineData("flag", "name=value")]
    [InlineData("guarded=2; Path=/deep", "shadow")]
    public void A_rejected_cookie_says_why(string header, string reason)
    {
        _jar.Receive("guarded=1; Secure; Path=/", new("www.a.co.uk", "/", true), Now);

        var outcome = _jar.Receive(header, new("www.a.co.uk", "/", false), Now);

        Assert.Equal((CookieAction.Rejected, 1), (outcome.Action, _jar.Snapshot().Count));
        Assert.Contains(reason, outcome.Reason);
    }

    [Theory]
    [InlineData("a.b.example.com", "com")]
    [InlineData("a.example.ck", "example.ck")]
    [InlineData("a.www.ck", "ck")]
    [InlineData("a.xn--55qx5d.cn", "xn--55qx5d.cn")]
    public void Public_suffixes_follow_wildcards_exceptions_and_international_names(string host, string suffix) =>
        Assert.Equal(suffix, PublicSuffixes.Of(host));

    [Fact]
    public async Task A_jar_file_is_read_sent_and_written_back_for_its_owner_alone()
    {
        using var folder = new TempFolder();
        using var server = new ScriptedServer(Reply.Ok("", "Set-Cookie: new=2; HttpOnly; Path=/"));
        var old = folder.Write("old", "\uFEFF# comment\r\n127.0.0.1\tFALSE\t/\tFALSE\t0\tsession\t0\r\n127.0.0.1\tFALSE\t/\tFALSE\t9999999999\tkept\t1\r\n");

        await Client.SendAsync(server.Url, "-b", old, "-j", "-c", folder.PathOf("jar"));

        Assert.Contains("Cookie: kept=1\r\n", server.Requests[0]);
        Assert.Equal(
            "# Netscape HTTP Cookie File\n\n#HttpOnly_127.0.0.1\tFALSE\t/\tFALSE\t0\tnew\t2\n127.0.0.1\tFALSE\t/\tFALSE\t9999999999\tkept\t1\n",
            File.ReadAllText(folder.PathOf("jar")));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(folder.PathOf("jar")));
    }

    [Fact]
    public async Task A_bad_url_does_not_empty_the_jar_file()
    {
        using var folder = new TempFolder();
        var jar = folder.Write("jar", "a.test\tFALSE\t/\tFALSE\t0\tkept\t1\n");

        await Client.SendAsync("http://a b/", "-b", jar, "-c", jar);

        Assert.Contains("kept", File.ReadAllText(jar));
    }
}
