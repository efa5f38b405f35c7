using Workbench.Engine.Replay;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Tests.Replaying;

public class InheritanceTests
{
    private static readonly Request Blank = new() { Url = "" };
    private static readonly AuthOptions Bearer = new() { Enabled = true, Schemes = AuthSchemes.Bearer, Token = "{{token}}" };

    private static readonly ValueList<Folder> Folders =
    [
        new("Shop")
        {
            Defaults = Blank with
            {
                Auth = Bearer,
                Headers = [new("Accept", "root"), new("X-Root", "1"), new("X-Off", "1", Disabled: true)],
                Retry = new() { Enabled = true, Count = 5 },
                Proxy = new() { Tls = new() { Insecure = true } },
            },
        },
        new("Plain"),
        new("Cart") { Defaults = Blank with { Headers = [new("accept", "inner")], Retry = new() { Count = 2 } } },
    ];

    [Fact]
    public void The_nearest_folder_gives_each_value_and_is_named()
    {
        var inherited = Inheritance.Of(new("r", new() { Url = "u", Retry = new() { DelaySeconds = 1 } }), Folders);

        Assert.Equal(
            new Request
            {
                Url = "u",
                Auth = Bearer,
                Headers = [new("X-Root", "1"), new("accept", "inner")],
                Retry = new() { Enabled = true, Count = 2, DelaySeconds = 1 },
                Proxy = new() { Tls = new() { Insecure = true } },
            },
            inherited.Request);
        string[] settings = ["auth", "headers.Accept", "retry.enabled", "retry.count", "retry.delaySeconds", "proxy"];
        Assert.Equal(["Shop", "Cart", "Shop", "Cart", null, "Shop"], settings.Select(inherited.OriginOf));
    }

    [Fact]
    public void What_the_request_sets_stays()
    {
        var own = new Request
        {
            Url = "u",
            Method = "PUT",
            Auth = new() { Enabled = true, User = "me" },
            Headers = [new("ACCEPT", "own"), new("X-Root")],
            Body = new() { Kind = BodyKind.Text, Text = "x" },
            Retry = new() { Enabled = true, Count = 9 },
        };

        Assert.Equal(own with { Proxy = Folders[0].Defaults.Proxy }, Inheritance.Of(new("r", own), Folders).Request);
    }

    [Fact]
    public void A_request_can_decline_auth_headers_and_settings()
    {
        var saved = new SavedRequest("r", Blank) { NoInheritedAuth = true, NotInherited = ["retry.enabled", "proxy", "headers"] };

        Assert.Equal(Blank with { Retry = new() { Count = 2 } }, Inheritance.Of(saved, Folders).Request);
    }

    [Fact]
    public void A_folders_Authorization_header_gives_way_to_the_requests_own_auth()
    {
        var folder = new Folder("f") { Defaults = Blank with { Headers = [new("Authorization", "Bearer folder")] } };

        Assert.Empty(Inheritance.Of(new("r", Blank with { Auth = Bearer }), [folder]).Request.Headers);
    }

    [Fact]
    public void A_folders_URL_method_and_body_are_not_passed_down()
    {
        var defaults = new Request { Url = "other", Method = "DELETE", Body = new() { Kind = BodyKind.Text, Text = "x" } };

        Assert.Equal(Blank, Inheritance.Of(new("r", Blank), [new("f") { Defaults = defaults }]).Request);
    }
}
