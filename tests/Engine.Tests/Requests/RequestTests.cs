using System.Text.Json;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Tests.Requests;

public class RequestTests
{
    private static readonly Request Sample = new()
    {
        Url = "http://a.test/",
        Headers = [new("A", "1"), new("Accept")],
        Body = new() { Kind = BodyKind.Multipart, Parts = [new("f", "", PartSource.Group) { Parts = [new("g", "a")] }] },
        Auth = new() { Enabled = true, Schemes = AuthSchemes.Basic | AuthSchemes.Ntlm },
    };

    [Fact]
    public void Json_holds_only_what_was_changed() =>
        Assert.Equal("""{"url":"a"}""", JsonSerializer.Serialize(new Request { Url = "a" }, RequestJson.Default.Request));

    [Fact]
    public void Mapping_text_to_itself_changes_nothing() => Assert.Equal(Sample, RequestJson.MapText(Sample, (_, text) => text));

    [Fact]
    public void Mapping_reaches_nested_text() =>
        Assert.Equal("b", RequestJson.MapText(Sample, (path, text) => path == "body.parts.parts.value" ? "b" : text)
            .Body.Parts[0].Parts[0].Value);

    [Theory]
    [InlineData("GET", null)]
    [InlineData("POST", null)]
    [InlineData("HEAD", null)]
    [InlineData("DELETE", "DELETE")]
    public void A_method_is_pinned_only_when_nothing_implies_it(string method, string? pinned)
    {
        var request = new Request { Url = "a" }.WithMethod("POST").WithMethod(method);

        Assert.Equal((method, pinned), (request.EffectiveMethod(), request.Method));
    }

    [Fact]
    public void The_product_version_is_the_version_of_the_build() =>
        Assert.Equal(Product.Version, typeof(Product).Assembly.GetName().Version!.ToString(3));
}
