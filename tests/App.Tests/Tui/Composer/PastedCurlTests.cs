using Workbench.App.Tui;

namespace Workbench.App.Tests.Tui.Composer;

public sealed class PastedCurlTests : IDisposable
{
    private readonly ScreenHarness _screen = new(120, 30);

    public void Dispose() => _screen.Dispose();

    [Fact]
    public void A_pasted_command_fills_the_form_keeps_curls_defaults_and_can_be_undone()
    {
        _screen.Type("before.test").Paste("$ curl -X PUT \\\r  -H 'X-A: 2' --retry 4 -d 'o'\\''k' http://a.test/x");

        _screen.Shows("PUT ▾", "http://a.test/x", "Headers 1", "o'k", "F2 ○ Redirects", "F3 ● Retry 4", "Alt+Z undoes it");
        Assert.Equal(Draft.Blank.Request with { Url = "before.test" }, _screen.Press("Alt+Z").Request);
    }

    [Fact]
    public void A_typed_command_fills_the_form_on_Enter_and_a_backslash_continues_it()
    {
        using var server = new ScriptedServer(Reply.Ok());

        _screen.Type("curl -d a=1 \\").Press("Enter").Type(server.Url).Press("Enter").Shows("POST ▾");
        Assert.Null(_screen.Shell.Transfer);

        _screen.Press("Enter").WaitForTransfer();
        Assert.EndsWith("a=1", Assert.Single(server.Requests));
    }

    [Fact]
    public void What_was_left_out_is_said() => _screen.Paste("curl http://a.test/ | jq .").Shows("http://a.test/", "pipe");

    [Fact]
    public void A_command_that_cannot_be_read_changes_nothing()
    {
        _screen.Type("before.test").Paste("curl --nonsense http://a.test/").Shows("--nonsense");

        Assert.Equal("before.test", _screen.Request.Url);
    }

    [Fact]
    public void Further_commands_become_unsaved_requests() =>
        _screen.Paste("curl http://a.test/\ncurl -I http://b.test/").Shows("http://a.test/", "Unsaved", "HEAD b.test/");

    [Fact]
    public void A_command_pasted_outside_any_field_becomes_a_new_request() =>
        _screen.Type("before.test").Press("Alt+3").Paste("curl http://a.test/").Shows("http://a.test/", "GET  before.test *");

    [Fact]
    public void A_copied_command_pastes_back_as_the_same_request()
    {
        var request = _screen.Paste("curl -L -b a=1 -H 'X-A: 2' --json '{\"t\":\"{{name}}\"}' --max-time 5 http://a.test/")
            .Request;

        _screen.Press("Ctrl+Y", "Ctrl+Y").Shows("Copied the curl command").Press("Ctrl+N").Paste(_screen.Terminal.Clipboard);

        Assert.Equal(request, _screen.Request);
    }

    [Fact]
    public void A_typed_password_is_masked_in_the_copy_until_it_is_asked_for()
    {
        _screen.Paste("curl -u alice:hunter2 http://a.test/").Press("Ctrl+Y").Shows("without its secrets");
        Assert.DoesNotContain("hunter2", _screen.Terminal.Clipboard);

        Assert.DoesNotContain("hunter2", _screen.Press("Left", "Ctrl+Y").Terminal.Clipboard);
        Assert.Contains("alice:hunter2", _screen.Press("Ctrl+Y").Terminal.Clipboard);
        Assert.Contains("alice:hunter2", _screen.Press("Alt+R", "Ctrl+Y").Terminal.Clipboard);
    }
}
