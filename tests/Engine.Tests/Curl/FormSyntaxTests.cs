using Workbench.Engine.Curl;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Tests.Curl;

public class FormSyntaxTests
{
    [Theory]
    [InlineData("a= b c ", "b c", null, null)]
    [InlineData("a=\" ;\\\"\\\\\\x\"", " ;\"\\\\x", null, null)]
    [InlineData("a=\"open", "\"open", null, null)]
    [InlineData("a=b; TYPE=text/html; charset=x ;filename=\"f;g\"", "b", "text/html; charset=x", "f;g")]
    [InlineData("a=@\"x,y\";filename=", "x,y", null, "")]
    [InlineData("a=<x,y;filename=dropped", "x,y", null, null)]
    public void Words_are_trimmed_or_quoted_and_attributes_follow(string argument, string value, string? type, string? fileName)
    {
        var part = Parts(argument).Single();

        Assert.Equal(("a", value, type, fileName), (part.Name, part.Value, part.ContentType, part.FileName));
    }

    [Fact]
    public void Several_files_make_a_nested_multipart()
    {
        var group = Parts("a=@x;type=a/b,y").Single();

        Assert.Equal([new("", "x", PartSource.File) { ContentType = "a/b" }, new("", "y", PartSource.File)], group.Parts);
    }

    [Fact]
    public void Parentheses_nest_parts()
    {
        var parts = Parts("=(;type=multipart/alternative", "=x;encoder=base64", "=)", "b=)");

        Assert.Equal("multipart/alternative", parts[0].ContentType);
        Assert.Equal(new("", "x") { Encoder = "base64" }, parts[0].Parts.Single());
        Assert.Equal(new("b", ")"), parts[1]);
    }

    [Fact]
    public void Endless_nesting_is_refused() => Assert.Throws<CurlUsageException>(() => Parts([.. Enumerable.Repeat("=(", 100)]));

    [Fact]
    public void A_header_file_has_comments_and_folded_lines()
    {
        using var folder = new TempFolder();
        var file = folder.Write("h", "# note\r\nA: one \r\n two\r\n\r\nB: 2");

        var command = CurlCommand.Parse(["-q", "-F", $"a=b;headers=@{file};headers=\"C: ;\"", "u"], new());

        Assert.Equal(["A: one two", "B: 2", "C: ;"], command.Operations[0].Settings.Body.Parts.Single().Headers.ToArray());
    }

    private static FormPart[] Parts(params string[] arguments) =>
        [.. Client.Parse([.. arguments.SelectMany(argument => new[] { "-F", argument }), "u"]).Body.Parts];
}
