using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Replaying;

public class VariableTests : SendingTest
{
    [Fact]
    public async Task Variables_are_filled_in_everywhere()
    {
        using var server = new ScriptedServer(Reply.Ok());
        Define(new("base", server.Url), new("v", "one two"), new("name", "X-Made"));

        await SendAsync(new Request
        {
            Url = "{{base}}/p?q={{ v }}",
            Headers = [new("{{name}}", "{{v}}")],
            Http = new() { UserAgent = "{{v}}" },
            Auth = new() { Enabled = true, User = "u", Password = "{{v}}" },
            Body = new() { Kind = BodyKind.Json, Text = """{"a":"{{v}}","b":"{{!v}}"}""" },
        });

        var sent = Assert.Single(server.Requests);
        Assert.StartsWith("POST /p?q=one%20two ", sent);
        Assert.Contains("X-Made: one two\r\n", sent);
        Assert.Contains("User-Agent: one two\r\n", sent);
        Assert.Contains($"Basic {Convert.ToBase64String("u:one two"u8)}", sent);
        Assert.EndsWith("""{"a":"one two","b":"{{v}}"}""", sent);
    }

    [Fact]
    public void The_nearest_definition_wins_and_says_where_it_is()
    {
        var sender = new Sender(Session)
        {
            Environment = new("local", [new("c", "env"), new("d", "env")]),
            Overrides = [new("d", "var")],
        };
        var scope = sender.ScopeFor(
        [
            new("Shop") { Variables = [new("a", "root"), new("b", "root"), new("c", "root")] },
            new("Cart") { Variables = [new("a", "off", Disabled: true), new("b", "inner"), new("c", "inner")] },
        ]);

        Assert.Equal("root inner env var", scope.Preview("{{a}} {{b}} {{c}} {{d}}"));
        Assert.Equal(
            ["collection Shop", "folder Cart", "environment local", "command line"],
            "abcd".Select(name => scope.Find($"{name}").Origin));
    }

    [Fact]
    public async Task Unset_variables_stop_the_send_and_are_all_named()
    {
        using var server = new ScriptedServer(Reply.Ok());
        Define(new Variable("outer", "{{inner}}"));

        var result = await SendAsync(new Request { Url = server.Url + "/{{id}}", Headers = [new("A", "{{outer}} {{id}}")] });

        Assert.Empty(server.Requests);
        Assert.Equal(["id", "inner"], result.Unset);
        Assert.Equal(
            "{{id}}, {{inner}} are not set. Add them to environment \"local\" or pass --var id=VALUE.",
            Assert.Single(result.Failures()));
    }

    [Fact]
    public async Task What_is_switched_off_may_name_unset_variables()
    {
        using var server = new ScriptedServer(Reply.Ok());
        var request = new Request
        {
            Url = server.Url,
            DisabledParams = [new("a", "{{no}}")],
            Headers = [new("A", "{{no}}", Disabled: true), new("", "{{no}}")],
            Auth = new() { User = "{{no}}" },
            Body = new()
            {
                Kind = BodyKind.Form,
                Text = "{{no}}",
                Path = "{{no}}",
                Fields = [new("k", "v"), new("b", "{{no}}", Disabled: true)],
            },
        };

        var result = await SendAsync(new SavedRequest("r", request) { Checks = [new(Expected: "{{no}}", Disabled: true)] });

        Assert.Empty(result.Failures());
        Assert.EndsWith("\r\n\r\nk=v", server.Requests[0]);
    }

    [Theory]
    [InlineData("a\r\nX-Evil: 1")]
    [InlineData("a\nX-Evil: 1")]
    [InlineData("a\0")]
    public async Task A_variable_cannot_add_a_header_line(string value)
    {
        using var server = new ScriptedServer(Reply.Ok());
        Define(new Variable("v", value));
        var plain = new Request { Url = server.Url };
        Request[] requests =
        [
            plain with { Url = server.Url + "/{{v}}" },
            plain with { Method = "{{v}}" },
            plain with { Headers = [new("A", "{{v}}")] },
            plain with { Headers = [new("{{v}}", "a")] },
            plain with { Http = new() { Referer = "{{v}}" } },
            plain with { Cookies = new() { Values = ["a={{v}}"] } },
            plain with { Auth = new() { Enabled = true, Schemes = AuthSchemes.Bearer, Token = "{{v}}" } },
            plain with { Body = new() { Kind = BodyKind.Multipart, Parts = [new("f", "x") { ContentType = "{{v}}" }] } },
        ];

        foreach (var request in requests)
        {
            Assert.StartsWith("{{v}} holds a line break", (await SendAsync(request)).Transfer.Error?.Message);
        }

        Assert.Empty(server.Requests);
    }

    [Theory]
    [InlineData("Ascii")]
    [InlineData("Binary")]
    [InlineData("UrlEncode")]
    [InlineData("Json")]
    public async Task A_variable_cannot_turn_data_into_a_file_to_read(string kind)
    {
        using var server = new ScriptedServer(Reply.Ok());
        Define(new Variable("v", "@" + Folder.Write("private.txt", "content-of-the-file")));

        await SendAsync(
            new Request
            {
                Url = server.Url,
                Body = new() { Kind = BodyKind.Data, Pieces = [new(Enum.Parse<DataKind>(kind), "{{v}}")] },
            });
        await SendAsync(new Request { Url = server.Url, UrlQuery = ["name{{v}}"] });

        Assert.All(server.Requests, sent => Assert.Contains("private.txt", sent));
        Assert.Equal(kind == "Json" ? 1 : 2, server.Requests.Count);
    }

    [Fact]
    public async Task A_file_that_the_template_names_is_still_read()
    {
        using var server = new ScriptedServer(Reply.Ok());
        Define(new Variable("path", Folder.Write("data.txt", "content")));

        await SendAsync(
            new Request
            {
                Url = server.Url,
                Body = new() { Kind = BodyKind.Data, Pieces = [new(DataKind.Binary, "@{{path}}")] },
            });

        Assert.EndsWith("\r\n\r\ncontent", server.Requests[0]);
    }

    [Fact]
    public async Task A_value_from_a_response_is_never_expanded()
    {
        using var server = new ScriptedServer(Reply.Ok("{{env.KEY}}"));
        Process["KEY"] = "must-stay-here";

        await SendAsync(Get(server.Url) with { Captures = [new("v", Subject.Body)] });
        Define(new Variable("wrapped", "<{{v}}>"));
        await SendAsync(new Request { Url = server.Url, Headers = [new("A", "{{wrapped}}")] });

        Assert.Contains("A: <{{env.KEY}}>\r\n", server.Requests[1]);
    }

    [Fact]
    public async Task A_variable_that_is_defined_by_itself_is_an_error()
    {
        Define(new("a", "{{b}}"), new("b", "{{a}}"));

        Assert.Equal("{{a}} is defined in terms of itself: a > b > a.", (await SendAsync(Get("{{a}}"))).Transfer.Error.Message);
    }

    [Fact]
    public async Task Variables_that_multiply_each_other_are_refused()
    {
        var doublings = Enumerable.Range(1, 30).Select(n => new Variable($"v{n}", "{{X}}{{X}}".Replace("X", $"v{n - 1}")));
        Define([new("v0", new string('x', 1000)), .. doublings]);

        Assert.Contains("makes the request larger than", (await SendAsync(Get("{{v30}}"))).Transfer.Error.Message);
    }

    [Fact]
    public void A_generated_value_is_new_at_each_use_unless_a_variable_holds_it()
    {
        Define(new Variable("id", "{{$uuid}}"));

        var values = Sender.ScopeFor([]).Preview("{{id}} {{id}} {{$uuid}} {{$uuid}}").Split(' ').Select(Guid.Parse).ToList();

        Assert.Equal(values[0], values[1]);
        Assert.Equal(3, values.Distinct().Count());
        Assert.All(GeneratedValues.Names, name => Assert.Empty(Sender.ScopeFor([]).Unset($"{{{{{name}}}}}")));
    }

    [Fact]
    public void The_process_environment_wins_over_the_env_file()
    {
        Folder.Write(".env", "A=file\nB=file");
        Process["A"] = "process";

        Assert.Equal("process file {{env.C}}", Sender.ScopeFor([]).Preview("{{env.A}} {{env.B}} {{env.C}}", revealSecrets: true));
    }

    [Fact]
    public async Task A_broken_env_file_matters_only_to_a_request_that_needs_it()
    {
        using var server = new ScriptedServer(Reply.Ok());
        Folder.Write(".env", "A=1\nnonsense");

        Assert.True((await SendAsync(Get(server.Url))).Passed);
        Assert.Contains(".env:2:", (await SendAsync(Get(server.Url + "/{{env.A}}"))).Transfer.Error.Message);
    }

    [Fact]
    public void A_preview_masks_secrets_but_not_addresses()
    {
        Define(new("marked", "s1", Secret: true), new("api_token", "s2"), new("built", "<{{marked}}>"));
        (Process["ANY"], Process["API_URL"], Process["HOOK_URL"]) = ("s3", "https://a.test/api/v2", "https://a.test/T0/s4");

        var preview = Sender.ScopeFor([]).Preview("{{built}} {{api_token}} {{env.ANY}} {{env.API_URL}} {{env.HOOK_URL}}");

        Assert.Equal("<*> * * https://a.test/api/v2 *", preview.Replace(Secrets.Mask, "*"));
    }

    [Fact]
    public async Task A_missing_password_is_asked_for()
    {
        using var server = new ScriptedServer(Reply.Ok());
        var saved = new SavedRequest("r", new() { Url = server.Url, Auth = new() { Enabled = true, User = "u" } });

        var unasked = await SendAsync(saved);
        await new Sender(Session) { AskPassword = (_, _) => Task.FromResult("typed") }.SendAsync(new(saved));

        Assert.StartsWith("A password is needed", unasked.Transfer.Error.Message);
        Assert.Contains(Convert.ToBase64String("u:typed"u8), Assert.Single(server.Requests));
    }
}
