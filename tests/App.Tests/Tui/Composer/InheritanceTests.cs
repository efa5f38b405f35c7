using Workbench.App.Tui.Themes;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;

namespace Workbench.App.Tests.Tui.Composer;

public sealed class InheritanceTests : IDisposable
{
    private readonly ScriptedServer _server = new(
        Reply.Ok("""{"token":"abc123xyz","name":"tea"}""", "Content-Type: application/json"));
    private readonly ScreenHarness _screen;

    public InheritanceTests()
    {
        var root = new Folder("Api")
        {
            Variables = [new("base", _server.Url), new("key", "s3cret-key", Secret: true)],
            Defaults = new Request
            {
                Url = "",
                Headers = [new("X-Team", "blue")],
                Auth = new() { Enabled = true, User = "alice", Password = "{{key}}" },
                Retry = new() { Enabled = true, Count = 7 },
            },
            Items = [Shop.Get("Profile", "{{base}}/me")],
        };
        _screen = new ScreenHarness(120, 45, store => store.Collections.Import(new Collection(root))).Palette("api profile");
    }

    public void Dispose()
    {
        _screen.Dispose();
        _server.Dispose();
    }

    [Fact]
    public void Variables_are_highlighted_and_previewed_and_secret_ones_masked()
    {
        _screen.Shows($"→ {_server.Url}/me").Type("/{{key}}").Lacks("s3cret").Press("Alt+R").Shows("/me/s3cret-key");
        Assert.Equal(Role.Variable, _screen.RoleOf("{{base}}"));

        _screen.Type("/{{nope}}").Shows("{{nope}} is not set");
        Assert.Equal(Role.VariableUnset, _screen.RoleOf("{{nope}}"));
    }

    [Fact]
    public void Variable_names_complete_and_a_field_says_where_each_is_defined()
    {
        _screen.Palette("go to headers").Type("X-A").Press("Enter").Type("{{ba").Press("Tab");

        _screen.Shows($"base = {_server.Url} (collection Api)");
    }

    [Fact]
    public void Inherited_values_say_where_they_came_from()
    {
        _screen.Shows("F3 ● Retry 7", "F4 ● Auth Basic");

        Assert.Matches("X-Team +blue +from Api", _screen.Palette("go to headers").Text);
        Assert.Matches("Times +7 +from Api", _screen.Palette("go to retry").Text);
        Assert.Matches("(?s)from Api.*User +alice", _screen.Palette("go to auth").Text);
    }

    [Fact]
    public void The_toggles_decline_what_a_folder_gives_and_accept_it_again()
    {
        _screen.Press("F3", "F4").Shows("○ Retry", "○ Auth").Press("Enter").WaitForTransfer();
        _screen.Press("F3", "F4").Shows("● Retry 7", "● Auth").Lacks("Profile *").Press("Enter").WaitForTransfer();

        Assert.Equal([false, true], _server.Requests.Select(request => request.Contains("Authorization: Basic")));
    }

    [Fact]
    public void A_folders_defaults_and_variables_are_edited_in_the_same_form()
    {
        _screen.Palette("folder's defaults").Shows("› Folder", "Variables 2").Lacks("s3cret", "Params");
        _screen.Press("Down", "Down").Type("team").Press("Tab").Type("red");
        _screen.Palette("go to headers").Press("Tab", "Ctrl+U").Type("{{team}}").Press("Ctrl+S");

        _screen.Palette("api profile").Press("Enter").WaitForTransfer();

        Assert.Contains("X-Team: red", _server.Requests[0]);
    }

    [Fact]
    public void One_key_turns_the_response_into_checks_which_then_show_their_results()
    {
        _screen.Press("Enter").WaitForTransfer().Press("Alt+C").Shows("Added 4 checks", "$.name").Press("Enter");
        _screen.WaitForTransfer();
        _screen.Shows("Checks ✓").Press("Alt+C").Shows("already cover");

        _screen.Palette("go to checks").Press("Tab", "Tab", "Ctrl+U").Type("404").Press("F5").WaitForTransfer();
        _screen.Shows("Checks ✗1", "✗ 200");
    }

    [Fact]
    public void A_capture_feeds_the_next_request()
    {
        _screen.Palette("go to checks").Press("Down").Type("drink").Press("Tab", "Tab").Type("$.name").Press("F5");
        _screen.WaitForTransfer();

        _screen.Shows("= tea").Press("Esc").Type("/{{drink}}").Press("Enter").WaitForTransfer();

        Assert.StartsWith("GET /me/tea ", _server.Requests[1]);
    }

    [Fact]
    public void Copy_as_curl_fills_in_what_is_inherited_but_no_secret_unless_asked()
    {
        var masked = _screen.Press("Ctrl+Y").Terminal.Clipboard;
        var whole = _screen.Palette("copy with secrets").Terminal.Clipboard;

        Assert.All(["X-Team: blue", "--retry 7", $"{_server.Url}/me", "\"$key\""], part => Assert.Contains(part, masked));
        Assert.Contains("alice:s3cret-key", whole);
    }
}
