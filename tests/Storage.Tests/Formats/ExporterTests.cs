using CsCheck;
using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Storage.Formats;

namespace Workbench.Storage.Tests.Formats;

public class ExporterTests
{
    private static readonly Request Follows = new() { Url = "http://a.test/", Redirects = new() { Follow = true } };

    private static readonly Gen<string> AnyText = Gen.OneOf(
        Gen.String[Gen.Char["ab1 '\"\\$`%&=@#<>{}!\n\r\t\u001Bé雪"], 0, 10],
        Seeded.OneOf("{{a}}", "{{env.A}}", "{{!a}}", "\n### x\n"));

    private static readonly Gen<string> Word = Gen.String[Gen.Char["abXY12-"], 1, 6].Select(word => "x" + word);

    private static readonly Gen<Body> AnyBody = Gen.OneOf(
        Gen.Const(default(Body)),
        AnyText.Select(text => new Body { Kind = BodyKind.Json, Text = $"[{text}]" }),
        Gen.Select(Word, AnyText, (name, value) => new Body { Kind = BodyKind.Form, Fields = [new(name, value)] }),
        Gen.Select(Word, AnyText, (name, value) =>
            new Body { Kind = BodyKind.Multipart, Parts = [new(name, value), new(name, name, PartSource.File)] }));

    public static TheoryData<string> Formats => [.. Enum.GetNames<ExportFormat>()];

    [Fact]
    public void Json_brings_back_any_collection_as_it_was()
    {
        var collections = Gen.Select(AnyText, AnyText, AnyBody, Gen.Bool, (name, text, body, flag) =>
        {
            var request = new Request
            {
                Url = text,
                Body = body,
                Headers = [new(name, flag ? null : text, flag)],
                Auth = new() { Enabled = flag, Schemes = AuthSchemes.Any, Password = text },
                Retry = new() { Count = 0, DelaySeconds = 0.1 },
                CommandOptions = [new("output", text)],
            };
            var saved = new SavedRequest(name, request)
            {
                Description = text,
                Checks = [new(Subject.Header, name, Comparison.Lacks, text)],
                Captures = [new(name, Secret: flag)],
                NotInherited = ["retry"],
            };
            var inner = new Folder(text) { Defaults = request, Variables = [new("a", text, true)], Items = [saved] };
            return new Collection(new(text) { Items = [saved, inner, saved] }, [new("Live", [new(text, text, Disabled: true)])]);
        });

        Assert.All(collections.Cases(200), collection =>
        {
            var imported = Imports.Read(Export(collection, ExportFormat.Json).Text);

            Assert.Equal(collection, imported.Collection);
            Assert.DoesNotContain(imported.Notices, notice => notice.Contains("unknown member"));
        });
    }

    [Fact]
    public void A_curl_script_brings_back_its_requests_and_names()
    {
        var requests = Gen.Select(
            Word, AnyBody, (word, body) => new SavedRequest(word, Follows with { Body = body, Headers = [new(word, "a 'b'")] }));

        Assert.All(requests.Cases(200).Where(saved => !saved.Request.Body.ToString().Contains("{{a}}")), saved =>
            Assert.Equal([saved], Imports.Read(Export(One(saved), ExportFormat.Curl).Text).Collection.Root.Items));
    }

    [Theory]
    [InlineData("Http")]
    [InlineData("Postman")]
    public void A_second_trip_through_another_tool_s_format_changes_nothing(string name)
    {
        var format = Enum.Parse<ExportFormat>(name);
        var requests = Gen.Select(
            Word, AnyBody, (word, body) => new SavedRequest(word, Follows with { Body = body, Headers = [new(word, "a")] }));

        Assert.All(requests.Cases(200), saved =>
        {
            var once = Imports.Read(Export(One(saved), format).Text).Collection;

            Assert.Equal(saved.Request.Body.Kind, ((SavedRequest)Assert.Single(once.Root.Items)).Request.Body.Kind);
            Assert.Equal(once, Imports.Read(Export(once, format).Text).Collection);
        });
    }

    [Fact]
    public void Json_has_one_value_a_line_and_no_dates_or_ids() => Assert.Equal(
        """
        {
          "format": "workbench",
          "version": 1,
          "collection": {
            "name": "Shop",
            "items": [
              {
                "type": "request",
                "name": "Café",
                "request": {
                  "url": "http://a.test/?a=1&b=<2>"
                }
              }
            ]
          },
          "environments": []
        }

        """,
        Export(One(new("Café", new() { Url = "http://a.test/?a=1&b=<2>" })), ExportFormat.Json).Text);

    [Fact]
    public void Json_brings_back_the_deepest_folders_that_the_store_allows()
    {
        var root = Enumerable.Range(1, CollectionJson.MaxNesting - 1)
            .Aggregate(One(new("A", Follows)).Root, (inner, _) => new Folder("F") { Items = [inner] });

        Assert.Equal(1, Imports.Read(Export(new(root), ExportFormat.Json).Text).RequestCount);
    }

    [Fact]
    public void A_mistake_in_edited_json_is_named()
    {
        var json = Export(One(new("A", Follows)), ExportFormat.Json).Text;

        Imports.Read(json.Replace("follow", "folow")).HasNotice("A: The unknown member request.redirects.folow was left out.");
        Assert.StartsWith(
            "api.txt:7: \"A\" has a missing or unusable value at request.redirects.follow.",
            Imports.Refusal(json.Replace("true", "\"yes\"")));
    }

    [Theory]
    [InlineData("""{ "url": "a", "headers": [{ "value": "1" }] }""")]
    [InlineData("""{ "url": "a", "body": { "kind": 77, "path": "a" } }""")]
    [InlineData("""{ "url": "a", "body": { "parts": [{ "source": "77" }] } }""")]
    [InlineData("""{ "url": null }""")]
    public void A_request_that_the_model_cannot_hold_is_refused(string request) =>
        Assert.Contains("unusable", Imports.Refusal($$"""
            { "format": "workbench", "version": 1,
              "collection": { "name": "C", "items": [{ "name": "A", "request": {{request}} }] } }
            """));

    [Theory]
    [MemberData(nameof(Formats))]
    public void No_secret_is_written_unless_asked_for(string name)
    {
        var request = new Request
        {
            Url = "http://me:SECRET1@a.test/{{marked}}?api_key={{used}}&v={{v}}",
            Headers = [new("Cookie", "s=SECRET2"), new("X-Copy", "SECRET5")],
            Body = new() { Kind = BodyKind.Json, Text = """{"password":"SECRET3"}""" },
        };
        var root = One(new("A", request)).Root with
        {
            Defaults = new() { Url = "", Auth = new() { Enabled = true, User = "me", Password = "SECRET4" } },
            Variables = [new("marked", "SECRET5", true), new("used", "{{inner}}"), new("inner", "SECRET6"), new("v", "PLAIN")],
        };
        var (live, format) = (new VariableSet("Live", [new("inner", "SECRET7")]), Enum.Parse<ExportFormat>(name));

        var export = Exporter.Write(new(root), format, withSecrets: false, live);

        Assert.DoesNotContain("SECRET", export.Text);
        Assert.Contains("PLAIN", export.Text);
        Assert.Contains(export.Notices, notice => notice.Contains("--with-secrets"));
        Assert.Contains("SECRET7", Exporter.Write(new(root), format, withSecrets: true, live).Text);
    }

    [Fact]
    public void An_environment_is_never_used_unless_it_is_chosen()
    {
        var root = One(new("A", new() { Url = "{{host}}" })).Root with { Variables = [new("host", "local.test")] };

        var export = Export(new(root, [new("Live", [new("host", "live.test")])]), ExportFormat.Curl);

        Assert.EndsWith("curl local.test\n", export.Text);
        Assert.StartsWith("The environments (Live) were left out.", Assert.Single(export.Notices));
    }

    [Fact]
    public void A_redacted_variable_comes_back_unset_so_that_the_mask_is_never_sent()
    {
        var root = One(new("A", new() { Url = "a/{{pin}}" })).Root with { Variables = [new("pin", "1234", Secret: true)] };

        var imported = Imports.Read(Exporter.Write(new(root), ExportFormat.Json, withSecrets: false).Text);

        Assert.Equal([new("pin", "", Secret: true, Disabled: true)], imported.Collection.Root.Variables);
        imported.HasNotice("Set these variables before sending: pin.");
    }

    [Theory]
    [InlineData("Curl")]
    [InlineData("Http")]
    [InlineData("Postman")]
    public void What_a_request_inherits_is_written_into_it(string name)
    {
        var digest = new AuthOptions { Enabled = true, Schemes = AuthSchemes.Digest, User = "u", Password = "p" };
        var folder = new Folder("Inner")
        {
            Defaults = Follows with { Headers = [new("A", "{{v}}")], Auth = digest },
            Variables = [new("v", "1{{env.X}}")],
            Items = [new SavedRequest("A", new() { Url = "http://a.test/" })],
        };

        var request = Imports.Read(Export(new(new("Shop") { Items = [folder] }), Enum.Parse<ExportFormat>(name)).Text)
            .All()[0].Saved.Request;

        Assert.Equal(
            Follows with { Headers = [new("A", name == "Postman" ? "1{{env_X}}" : "1{{env.X}}")], Auth = digest },
            request);
    }

    [Theory]
    [InlineData("Http")]
    [InlineData("Postman")]
    public void What_a_format_cannot_hold_is_listed_and_captures_still_feed_later_requests(string name)
    {
        var login = new SavedRequest("Login", Follows with { Retry = new() { Enabled = true }, Proxy = new() { Url = "p.test" } })
        {
            Checks = [new(Subject.HopCount, Expected: "2")],
            Captures = [new("id", Subject.JsonPath, "$.id")],
        };

        var export = Export(
            new(new("Shop") { Items = [login, new SavedRequest("Me", new() { Url = "http://a.test/{{id}}" })] }),
            Enum.Parse<ExportFormat>(name));

        var requests = Imports.Read(export.Text).All();
        Assert.Equal(
            ["Shop/Login: The format has no place for --retry, -x.", "Shop/Login: The format has no place for 1 check."],
            export.Notices);
        Assert.Equal(
            $"http://a.test/{{{{{Assert.Single(requests[0].Saved.Captures).Variable}}}}}", requests[1].Saved.Request.Url);
    }

    [Fact]
    public void A_script_reads_what_is_not_known_from_the_shell_and_a_name_cannot_add_a_command()
    {
        var root = One(new("A\nrm -r x", new() { Url = "{{base}}/{{pin}}/{{env.ID}}" })).Root with
        {
            Variables = [new("base", "http://a.test"), new("pin", "1234", Secret: true)],
        };

        Assert.Equal(
            """
            #!/usr/bin/env bash
            : "${ID?}"
            : "${pin?}"

            # A␊rm -r x
            curl 'http://a.test/'"$pin"/"$ID"

            """,
            Exporter.Write(new(root), ExportFormat.Curl, withSecrets: false).Text);
    }

    private static Collection One(SavedRequest saved) => new(new("Shop") { Items = [saved] });

    private static ExportResult Export(Collection collection, ExportFormat format) =>
        Exporter.Write(collection, format, withSecrets: true);
}
