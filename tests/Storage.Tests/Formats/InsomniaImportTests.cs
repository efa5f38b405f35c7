using Workbench.Engine.Replay;
using Workbench.Engine.Requests;
using Workbench.Storage.Formats;

namespace Workbench.Storage.Tests.Formats;

public class InsomniaImportTests
{
    private static readonly ImportResult Shop = Imports.Read(Samples.Insomnia);

    [Fact]
    public void The_flat_list_becomes_a_tree_in_its_sort_order() =>
        Assert.Equal(["Shop/Login", "Shop/Inner/Café"], Shop.All().Select(planned => planned.Path));

    [Fact]
    public void The_base_environment_gives_the_defaults_and_the_others_override_them()
    {
        Assert.Equal([new("api.base", "http://a.test")], Shop.Collection.Root.Variables);
        Assert.Equal([new("Live", [new("api.base", "http://b.test")])], Shop.Collection.Environments);
    }

    [Fact]
    public void Parameters_are_encoded_and_auth_is_inherited()
    {
        var request = Shop.Request("Café");

        Assert.Equal("{{api.base}}/me/a%2Fb?q=a%26b%20{{$uuid}}", request.Url);
        Assert.Equal(
            (AuthSchemes.Digest, false, 1), (request.Auth.Schemes, request.Redirects.Follow, request.DisabledParams.Count));
    }

    [Fact]
    public void A_response_tag_becomes_a_capture_in_the_request_that_it_names()
    {
        Assert.Equal([new("Login.token", Subject.JsonPath, "$.token", Secret: true)], Shop.Saved("Login").Captures);
        Assert.Equal("{{Login.token}}", Shop.Request("Café").Headers[0].Value);
    }

    [Fact]
    public void Graphql_is_unwrapped() =>
        Assert.Equal(new() { Kind = BodyKind.GraphQl, Text = "{ me }", Variables = """{"a":1}""" }, Shop.Request("Login").Body);

    [Theory]
    [InlineData("Inner/Café: {% hash 'md5', 'hex', 'x' %} has no equivalent.")]
    [InlineData("Login: Its pre-request script was left out.")]
    [InlineData("Stream: This grpc request resource is not supported")]
    public void What_is_not_carried_over_is_listed(string notice) => Shop.HasNotice(notice);

    [Fact]
    public void Requests_whose_parents_are_missing_or_circular_are_kept() => Assert.Equal(2, Imports.Read("""
        { "_type": "export", "resources": [
          { "_id": "a", "_type": "request_group", "parentId": "b" }, { "_id": "b", "_type": "request_group", "parentId": "a" },
          { "_id": "c", "_type": "request", "parentId": "b", "url": "x" },
          { "_id": "d", "_type": "request", "parentId": "gone", "url": "x" }] }
        """).RequestCount);

    [Fact]
    public void A_chain_of_folders_past_the_limit_is_refused()
    {
        var folders = Enumerable.Range(0, 300)
            .Select(at => $$"""{ "_id": "{{at + 1}}", "_type": "request_group", "parentId": "{{at}}" }""");

        Assert.Contains(
            "more than 256 deep", Imports.Refusal($$"""{ "_type": "export", "resources": [{{string.Join(',', folders)}}] }"""));
    }

    [Fact]
    public void A_folder_passes_its_tests_down_and_a_variable_that_loses_its_rank_is_named()
    {
        var imported = Imports.Read("""
            { "_type": "export", "resources": [{ "_id": "w", "_type": "workspace" },
              { "_id": "base", "_type": "environment", "parentId": "w" },
              { "_id": "dev", "_type": "environment", "parentId": "base", "data": { "v": 1 } },
              { "_id": "f", "_type": "request_group", "parentId": "w", "environment": { "v": 2 },
                "afterResponseScript": "insomnia.expect(insomnia.response.code).to.eql(201)" },
              { "_id": "in", "_type": "request", "parentId": "f", "name": "In", "url": "a" },
              { "_id": "out", "_type": "request", "parentId": "w", "name": "Out", "url": "a" }] }
            """);

        Assert.Equal([new(Expected: "201")], imported.Saved("In").Checks);
        Assert.Empty(imported.Saved("Out").Checks);
        imported.HasNotice("Its variable v is also in an environment");
    }
}
