using Workbench.Engine.Requests;

namespace Workbench.App.Tests.Tui.Composer;

public sealed class TableTests : IDisposable
{
    private readonly ScreenHarness _screen = new();

    public void Dispose() => _screen.Dispose();

    [Fact]
    public void Params_follow_the_URL_decoded()
    {
        _screen.Type("a.test/?q=green%20tea&page=2").Shows("Params 2");

        Assert.Matches("● q +green tea", _screen.Text);
    }

    [Fact]
    public void The_URL_follows_the_params_and_untouched_ones_keep_their_spelling()
    {
        _screen.Paste("a.test/?a=%7e+b&flag#top").Palette("go to params").Press("Down", "Down").Type("q").Press("Tab");
        _screen.Type("x&y 雪{{v}}");

        Assert.Equal("a.test/?a=%7e+b&flag&q=x%26y%20%E9%9B%AA{{v}}#top", _screen.Request.Url);
    }

    [Fact]
    public void A_param_that_is_switched_off_leaves_the_URL_and_keeps_its_place()
    {
        _screen.Paste("a.test/?a=1&b=2").Palette("go to params").Press("Ctrl+T").Shows("○ a");
        Assert.Equal(("a.test/?b=2", new Field("a", "1")), (_screen.Request.Url, _screen.Request.DisabledParams.Single()));

        Assert.Equal("a.test/?a=1&b=2", _screen.Press("Ctrl+T").Request.Url);
    }

    [Fact]
    public void Rows_move_and_are_deleted()
    {
        _screen.Paste("a.test/?a=1&b=2&c=3").Palette("go to params").Press("Alt+Down", "Down", "Ctrl+D");

        Assert.Equal("a.test/?b=2&a=1", _screen.Request.Url);
    }

    [Fact]
    public void Header_names_and_values_complete()
    {
        _screen.Palette("go to headers").Type("content-t").Shows("Content-Type").Press("Tab", "Tab").Type("app");
        _screen.Press("Down", "Enter");

        Assert.Equal(new Header("Content-Type", "application/xml"), _screen.Request.Headers.Single());
    }

    [Fact]
    public void Headers_are_sent_as_typed_except_those_switched_off_or_removed()
    {
        using var server = new ScriptedServer(Reply.Ok());
        _screen.Paste(server.Url).Palette("go to headers").Paste("x-one: 1\nX-Two: 2\n").Type("User-Agent:");
        _screen.Shows("removes the default");

        _screen.Press("Up", "Ctrl+T", "F5").WaitForTransfer();

        Assert.Contains("x-one: 1\r\n", server.Requests[0]);
        Assert.DoesNotMatch("X-Two|User-Agent", server.Requests[0]);
    }

    [Fact]
    public void Secrets_are_masked_until_revealed()
    {
        _screen.Resize(120, 30).Paste("curl -H 'X-Api-Key: k3y' 'http://bob:pa55@a.test/?token=t0k'");

        _screen.Lacks("pa55", "t0k").Click("Headers").Lacks("k3y").Press("Alt+R").Shows("pa55", "t0k", "k3y");
        _screen.Press("Alt+R").Lacks("pa55", "t0k", "k3y");
    }

    [Fact]
    public void The_method_is_picked_from_a_list_or_typed()
    {
        _screen.Press("Shift+Tab", "p").Shows("POST ▾");
        Assert.Null(_screen.Request.Method);

        _screen.Press("Alt+O").Type("purge").Press("Enter").Shows("PURGE ▾");
        Assert.Equal(("PURGE", BodyKind.None), (_screen.Request.Method, _screen.Request.Body.Kind));
    }
}
