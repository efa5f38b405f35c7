using Workbench.Engine.Curl;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;

namespace Workbench.App.Tests.Tui.Composer;

public sealed class SettingsTests : IDisposable
{
    private readonly ScreenHarness _screen = new(120, 45);

    public void Dispose() => _screen.Dispose();

    [Fact]
    public void Typing_a_user_switches_auth_on_and_the_password_is_masked()
    {
        _screen.Palette("go to auth").Press("Down", "Down").Type("alice").Press("Down").Type("hunter2");

        _screen.Shows("F4 ● Auth Basic", "•••••••").Lacks("hunter2");
        Assert.Equal(new AuthOptions { Enabled = true, User = "alice", Password = "hunter2" }, _screen.Request.Auth);
    }

    [Fact]
    public void Each_scheme_shows_its_own_fields_and_going_round_them_loses_nothing()
    {
        var before = _screen.Paste("curl --digest -u alice:pw a.test").Request.Auth;
        _screen.Palette("go to auth").Press("Down", "Left").Shows("Auth Bearer", "Token").Lacks("Password");
        Assert.Null(_screen.Request.Auth.Password);

        _screen.Type("o").Shows("Token URL", "Client secret").Press("Left").Shows("Signing").Type("d");

        Assert.Equal(before, _screen.Request.Auth);
    }

    [Fact]
    public void Netrc_is_looked_up_when_chosen()
    {
        using var server = new ScriptedServer(Reply.Ok());
        using var folder = new TempFolder();
        _screen.Paste(server.Url).Palette("go to auth").Press("Down", "Down", "Down", "Down", "Right", "Down");

        _screen.Paste(folder.Write("netrc", "machine 127.0.0.1 login u password p")).Press("F5").WaitForTransfer();
        _screen.Shows("Auth netrc");

        Assert.Contains("Authorization: Basic dTpw", server.Requests[0]);
    }

    [Fact]
    public void A_number_that_is_not_one_is_refused_beside_the_field()
    {
        _screen.Palette("go to redirects").Press("Down").Type("7x").Shows("needs a whole number", "Redirects 7");

        _screen.Press("Down").Lacks("7x", "needs a whole number");
    }

    [Fact]
    public void The_Network_tab_sends_through_a_proxy()
    {
        using var proxy = new ScriptedServer(Reply.Ok());
        _screen.Paste("http://a.test/x").Palette("go to network").Type("30").Press("Down", "Down").Paste(proxy.Url);
        _screen.Shows("Proxy user");

        _screen.Press("F5").WaitForTransfer();

        Assert.StartsWith("GET http://a.test/x ", proxy.Requests[0]);
        Assert.Equal(30, _screen.Request.Limits.MaxSeconds);
    }

    [Fact]
    public void A_rarer_option_is_found_by_search_and_set()
    {
        _screen.Palette("go to more").Type("path-as").Press("Down", "Space").Shows("More 1");

        Assert.True(_screen.Request.Http.PathAsIs);
    }

    [Fact]
    public void An_option_that_repeats_is_edited_as_a_list()
    {
        _screen.Palette("go to more").Type("--resolve").Press("Down", "Enter").Type("a:80:127.0.0.1").Press("Enter");
        _screen.Type("b:80:::1");

        Assert.Equal(
            ["a:80:127.0.0.1", "b:80:::1"], _screen.Press("Esc").Shows("a:80:127.0.0.1  b:80:::1").Request.Network.Resolve);
    }

    [Fact]
    public void Rarer_options_of_a_pasted_command_are_listed_first_and_survive_saving()
    {
        var pasted = _screen.Paste("curl --tr-encoding --local-port 4000-4100 -w '%{http_code}' -o out.bin a.test").Request;

        _screen.Palette("go to more").Shows("In use", "--tr-encoding", "4000-4100", "out.bin");
        _screen.Press("Down", "Down", "Down", "Down");
        _screen.Press("Ctrl+S").Type("C/Rare").Press("Enter");

        Assert.Equal(pasted, _screen.Store.Load<SavedRequest>("C/Rare").Request);
    }

    [Fact]
    public void Every_setting_in_the_option_table_is_in_the_More_tab_or_has_a_control_of_its_own()
    {
        string[] ownControls =
        [
            "request", "head", "header", "user", "oauth2-bearer", "basic", "digest", "ntlm", "negotiate", "anyauth", "aws-sigv4",
            "netrc",
            "netrc-optional", "netrc-file", "location", "location-trusted", "follow", "max-redirs", "post301", "post302",
            "post303",
            "proto-redir", "retry", "retry-delay", "retry-max-time", "retry-connrefused", "retry-all-errors",
        ];
        _screen.Palette("go to more");

        var missing = OptionTable.All.Where(
            option => option.IsEditable && option.AppliesTo("http") && option.Role != OptionRole.Body)
            .Where(option => !_screen.Press("Ctrl+U").Paste(option.Name).Text.Contains($"│ --{option.Name} "));

        Assert.Empty(missing.Select(option => option.Name).Except(ownControls));
    }

    [Fact]
    public void Only_the_fields_of_the_scheme_are_shown()
    {
        _screen.Type("ftp://a.test/").Shows(" FTP  Body  Auth  Retry", "--list-only");
        _screen.Lacks("Headers", "Redirects", "GET", "--mail-from");

        _screen.Press("Ctrl+U").Type("smtps://a.test/").Shows("--mail-from").Lacks("--list-only");
    }
}
