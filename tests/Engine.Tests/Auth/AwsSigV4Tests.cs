using Workbench.Engine.Auth;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Auth;

public sealed class AwsSigV4Tests
{
    private static readonly DateTimeOffset Now = new(2026, 12, 20, 6, 12, 25, TimeSpan.Zero);

    [Fact]
    public void A_request_is_signed_as_curl_signs_it() => Assert.Equal(
        [
            new("Authorization", "AWS4-HMAC-SHA256 Credential=k/20261220/r/s/aws4_request, SignedHeaders=host;x-amz-date, "
                + "Signature=b9f1feb574e76ad194c75d214c651f60d9a8b291f24379d44ec6288688985ec2"),
            new Field("X-Amz-Date", "20261220T061225Z"),
        ],
        Sign("aws:amz:r:s", "http://127.0.0.1:18080/"));

    [Fact]
    public void The_provider_names_the_headers_and_the_host_gives_service_and_region()
    {
        var headers = Sign("Xyz", "http://127.0.0.1:18080/");

        Assert.Equal(
            "XYZ4-HMAC-SHA256 Credential=k/20261220/0/127/xyz4_request, SignedHeaders=host;x-xyz-date, "
            + "Signature=155ca1dadcc7a6cfc91380581fe1c89de05b536e45da933636b5b25dbcb6ad31",
            headers[0].Value);
        Assert.Equal("X-Xyz-Date", headers[1].Name);
    }

    [Fact]
    public void A_given_date_and_payload_hash_are_signed_and_not_repeated()
    {
        var headers = Sign(
            "aws:amz:r:s", "http://127.0.0.1:18080/", new("X-Amz-Date", "20200101T000000Z"), new(
                "x-amz-content-sha256", "UNSIGNED-PAYLOAD"));

        Assert.EndsWith(
            "Signature=a73d53d4892c10ee09ffd58dc36cf86f90034fcf16fcbc953576a3cfedac6d37", Assert.Single(headers).Value);
    }

    /// <summary>The expected value is botocore's.</summary>
    [Fact]
    public void The_query_headers_and_body_are_signed_in_canonical_form()
    {
        var url = UrlParser.Parse("http://s.r.example.test/p?z=1&a=b%2f&c");
        Field[] headers = [new("X-B", " a   b "), new("x-b", "c")];

        var signed = AwsSigV4.Sign("aws:amz", new("k", "s"), "POST", url, headers, url.Authority, "x=1"u8.ToArray(), Now);

        Assert.EndsWith(
            "SignedHeaders=host;x-amz-date;x-b, Signature=8483889f7988fbd692ad54120f9a1fd244ec0f78d4dfdedcbfdf26d882738d31",
            signed[0].Value);
    }

    [Fact]
    public void S3_is_told_the_hash_of_the_payload() => Assert.Equal(
        new("x-amz-content-sha256", "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"),
        Sign("aws:amz", "http://s3.eu-west-1.example.test/")[2]);

    [Fact]
    public void An_Authorization_header_of_the_user_is_left_alone() =>
        Assert.Empty(Sign("aws:amz:r:s", "http://h/", new Field("authorization", "mine")));

    [Theory]
    [InlineData("aws", "http://localhost/", 3, "service missing in parameters and hostname")]
    [InlineData("aws", "http://a.localhost/", 3, "region missing in parameters and hostname")]
    [InlineData(":a", "http://a.b.localhost/", 43, "first provider can't be empty")]
    public void An_incomplete_scope_gives_the_error_of_curl(string spec, string url, int code, string message) =>
        Assert.Equal(new((ErrorCode)code, message), Assert.Throws<TransferException>(() => Sign(spec, url)).Error);

    private static IReadOnlyList<Field> Sign(string spec, string address, params Field[] headers)
    {
        var url = UrlParser.Parse(address);
        return AwsSigV4.Sign(spec, new("k", "s"), "GET", url, headers, url.Authority, null, Now);
    }
}
