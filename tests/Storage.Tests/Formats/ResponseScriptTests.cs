using System.Text.Json.Nodes;
using Workbench.Engine.Replay;
using Workbench.Storage.Formats;

namespace Workbench.Storage.Tests.Formats;

public class ResponseScriptTests
{
    [Theory]
    [InlineData("pm.response.to.be.success;", "status is 2xx")]
    [InlineData("pm.response.to.have.header('ETag')", "header ETag exists")]
    [InlineData("pm.expect(pm.response.responseTime).to.be.below(200);", "duration in ms is below 200")]
    [InlineData("pm.expect(pm.response.text()).to.not.include('oops')", "body lacks oops")]
    [InlineData("pm.expect(pm.response.headers.get('A')).to.eql('b')", "header A is b")]
    [InlineData("var d = pm.response.json(); pm.expect(d.users[0].name).to.eql('Ada');", "$.users[0].name is Ada")]
    [InlineData("const { ok } = pm.response.json().meta; pm.expect(ok).to.be.true;", "$.meta.ok is true")]
    [InlineData("pm.expect(pm.response.json()).to.have.property('id');", "$.id exists")]
    [InlineData("tests['fine'] = responseCode.code === 201;", "status is 201")]
    [InlineData("client.assert(response.body.id !== 0, 'no id')", "$.id is not 0")]
    public void A_plain_assertion_becomes_a_check(string code, string check)
    {
        var imported = Import(code);

        Assert.Equal(check, Checks.Describe(Assert.Single(imported.Saved("A").Checks)));
        Assert.DoesNotContain(imported.Notices, notice => notice.Contains("not be checked", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("pm.response.to.not.have.status(500)")]
    [InlineData("pm.response.to.have.header('A', 'b')")]
    [InlineData("pm.expect(pm.response.json().items.length).to.eql(2)")]
    [InlineData("pm.expect(pm.response.json().n).to.eql(1 + 1)")]
    [InlineData("pm.expect(pm.response.json()).to.have.property('id').that.equals(1)")]
    [InlineData("let d = pm.response.json(); d = other(d, 1); pm.expect(d.n).to.eql(1)")]
    [InlineData("client.assert(response.status === 200 && ready, 'no')")]
    public void Any_other_is_counted_as_lost(string code)
    {
        var imported = Import(code);

        Assert.Empty(imported.Saved("A").Checks);
        imported.HasNotice("1 assertion will not be checked.");
    }

    [Theory]
    [InlineData("if (pm.response.code === 200) { pm.environment.set('v', pm.response.json().id); }", "$.id")]
    [InlineData("const id = pm.response.json().a['b-c'];\npm.globals.set('v', id)", "$.a['b-c']")]
    [InlineData("pm.environment.set('v', pm.response.headers.get('Location'))", "header Location")]
    public void A_value_that_is_kept_becomes_a_capture(string code, string source)
    {
        var capture = Assert.Single(Import(code).Saved("A").Captures);

        Assert.Equal(source, Checks.Describe(capture.Subject, capture.Argument));
    }

    /// <summary>The script is the collection's, so that it has to pass down as well.</summary>
    private static ImportResult Import(string code) => Imports.Read($$"""
        { "event": [{ "listen": "test", "script": { "exec": {{JsonValue.Create(code).ToJsonString()}} } }],
          "item": [{ "item": [{ "name": "A", "request": "a" }] }] }
        """);
}
