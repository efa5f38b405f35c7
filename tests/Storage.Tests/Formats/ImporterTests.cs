using System.Text;
using CsCheck;
using Workbench.Engine.Requests;
using Workbench.Storage.Formats;

namespace Workbench.Storage.Tests.Formats;

public class ImporterTests
{
    public static TheoryData<string> Formats => [.. Samples.ByFormat.Keys];

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_format_is_told_by_its_content_however_the_file_was_saved(string format)
    {
        var text = Samples.ByFormat[format];
        var expected = Imports.Read(text);
        byte[][] variants =
        [
            Encoding.UTF8.GetBytes("\uFEFF" + text),
            Encoding.Unicode.GetBytes("\uFEFF" + text.ReplaceLineEndings("\r\n")),
            Encoding.UTF8.GetBytes($"```text\n{text}\n```\n"),
            Encoding.BigEndianUnicode.GetBytes(text),
            Encoding.UTF8.GetBytes($"\n \n{text}\n\n".ReplaceLineEndings("\r")),
        ];

        Assert.Equal(format, expected.Format);
        Assert.All(variants, bytes => Assert.Equal(expected.Collection, Importer.Read(bytes, "api.txt").Collection));
        Assert.Contains(
            "is not UTF-8",
            Assert.Throws<ImportException>(() => Importer.Read(Encoding.Latin1.GetBytes(text), "api.txt")).Message);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_damaged_file_is_imported_or_refused_and_what_is_imported_can_be_exported(string format)
    {
        var random = new PCG(1, 42);
        var outcomes = Enumerable.Range(0, 150).Select(_ => Mutations.Of(Samples.ByFormat[format], random))
            .Select(Mutations.Exercise).ToList();

        Assert.Contains(true, outcomes);
    }

    [Fact]
    public void A_script_gives_named_requests_its_variables_and_what_it_would_touch()
    {
        var result = Imports.Read(Samples.Script, "deploy.sh");

        Assert.Equal(["deploy/Café", "deploy/POST {{BASE}}/b"], result.All().Select(planned => planned.Path));
        Assert.Equal([new("BASE", "http://a.test")], result.Collection.Root.Variables);
        Assert.Equal(
            [
                "Line 7: The pipe to \"jq .\" was left out.", "Reads the file /no/a.png, which does not exist.",
                "Writes the file /no/jar.",
                "Reads the environment variable TOKEN.",
            ],
            result.Notices);
    }

    [Theory]
    [InlineData("curl -n a", "Reads the file ~/.netrc.")]
    [InlineData("curl -b /no/c a", "Reads the file /no/c")]
    [InlineData("curl -E /no/c.pem:pw a", "Reads the file /no/c.pem, ")]
    [InlineData("curl --data-urlencode q@/no/q a", "Reads the file /no/q")]
    [InlineData("curl --url-query @/no/q a", "Reads the file /no/q")]
    [InlineData("curl -o out a", "Writes the file out.")]
    [InlineData("curl -T a file:///no/x", "Writes the file file:///no/x.")]
    [InlineData("F=/no/x; curl -T \"$F\" a", "Reads the file {{F}} (/no/x)")]
    [InlineData("@a = fi\n@b = {{a}}le\nGET {{b}}:///no/x", "(file:///no/x)")]
    public void Each_way_of_touching_a_file_is_named(string text, string notice) => Imports.Read(text).HasNotice(notice);

    [Fact]
    public void A_config_file_gives_a_request_for_each_transfer() => Assert.Equal(
        [new() { Url = "http://a.test/café", Headers = [new("A", "{{!b}}")] }, new() { Url = "http://a.test/2", Method = "PUT" }],
        Imports.Read(Samples.Config).All().Select(planned => planned.Saved.Request));

    [Fact]
    public void An_archive_gives_a_request_an_entry_with_no_templates_and_no_computed_headers()
    {
        var result = Imports.Read(Samples.Har);
        var requests = result.All().Select(planned => planned.Saved.Request).ToList();

        Assert.Equal(["POST a.test/café", "POST a.test/café"], result.All().Select(planned => planned.Saved.Name));
        Assert.Equal(
            ("https://a.test/café?t={{!x}}", "{{!env.HOME}}\uFFFD", true),
            (requests[0].Url, requests[0].Body.Text, requests[0].Http.Compressed));
        Assert.Equal(
            [new("accept-encoding", "gzip"), new("Cookie", "s=1"), new("Content-Type", "text/plain")], requests[0].Headers);
        Assert.Equal(BodyKind.Form, requests[1].Body.Kind);
        result.HasNotice("Entry 2: data:image/png;base64,AAAA cannot be sent");
    }

    [Theory]
    [InlineData("", "api.txt: the file is empty")]
    [InlineData("Dear all,", "api.txt: this is not a format that Workbench knows.")]
    [InlineData("{\"a\": 1}", "api.txt: this is not a format that Workbench knows.")]
    [InlineData("{\"item\": [\n{\"name\": \"a", "api.txt:2: this is not valid JSON. The file ends too early")]
    [InlineData("{\"item\": []}", "api.txt: this Postman collection holds no requests.")]
    [InlineData("{\"order\": [], \"requests\": []}", "api.txt: this is a Postman version 1 collection.")]
    [InlineData("type: collection.insomnia.rest/5.0", "api.txt: this is an Insomnia version 5 file.")]
    [InlineData("curl a\ncurl -d 'x", "api.txt:2: a single quote")]
    [InlineData("{\"format\": \"workbench\", \"version\": 2}", "api.txt: a newer Workbench wrote this file")]
    public void A_refusal_names_the_file_the_line_and_the_cause(string text, string message) =>
        Assert.StartsWith(message, Imports.Refusal(text));

    [Theory]
    [InlineData("{\"item\": ")]
    [InlineData("openapi: 3.0.0\na: ")]
    public void Nesting_past_the_limit_is_refused(string start) =>
        Assert.Contains("more than 256 deep", Imports.Refusal(start + new string('[', 100_000)));

    [Fact]
    public void A_missing_file_is_named() =>
        Assert.Equal(
            "/no/a.json: no such file or directory.", Assert.Throws<ImportException>(() => Importer.Read("/no/a.json")).Message);

    [Fact]
    public void A_script_of_too_many_words_is_refused_before_it_fills_the_memory() =>
        Assert.Contains("2,000,000 words", Imports.Refusal("curl a" + string.Concat(Enumerable.Repeat(" a", 2_000_000))));
}
