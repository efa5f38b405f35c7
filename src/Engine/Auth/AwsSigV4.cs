using System.Globalization;
using System.Security.Cryptography;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Auth;

/// <summary>AWS Signature Version 4, and its copies under other providers' names.</summary>
internal static class AwsSigV4
{
    private const string TimeFormat = "yyyyMMdd'T'HHmmss'Z'";

    /// <summary>The headers to add, Authorization first. None when the user wrote an Authorization header.</summary>
    /// <param name="spec"><c>provider1[:provider2[:region[:service]]]</c></param>
    /// <param name="payload">Null when there is no body, or when it is streamed and so cannot be hashed first.</param>
    public static IReadOnlyList<Field> Sign(
        string spec, Credentials credentials, string method, Url url, IReadOnlyList<Field> userHeaders, string hostHeader,
        byte[]? payload, DateTimeOffset now)
    {
        ValueList<Field> given = [.. userHeaders];
        if (given.ValueOf("Authorization") is not null)
        {
            return [];
        }

        if ((spec + credentials.User).AsSpan().ContainsAny('\r', '\n'))
        {
            throw new TransferException(ErrorCode.BadArgument, "An AWS provider or access key cannot hold a line break");
        }

        var scope = Scope.Parse(spec, url.Host);
        var added = new List<Field>();
        var time = (given.ValueOf(scope.DateHeader) ?? given.ValueOf("Date"))?.Trim();
        if (time is null)
        {
            time = now.UtcDateTime.ToString(TimeFormat, CultureInfo.InvariantCulture);
            added.Add(new(scope.DateHeader, time));
        }
        else if (time.Length != "20060102T150405Z".Length)
        {
            throw new TransferException(ErrorCode.BadArgument, $"The date to sign must look like 20060102T150405Z, not '{time}'");
        }

        var payloadHash = given.ValueOf(scope.HashHeader)?.Trim();
        if (payloadHash is null)
        {
            payloadHash = scope.IsS3 && payload is null && method is "PUT" or "POST" ? "UNSIGNED-PAYLOAD" : Hex(payload ?? []);
            if (scope.IsS3)
            {
                added.Add(new(scope.HashHeader, payloadHash));
            }
        }

        var headers = CanonicalHeaders([.. given.ValueOf("Host") is null ? given.Add(new("Host", hostHeader)) : given, .. added]);
        var names = string.Join(';', headers.Select(header => header.Name));
        var lines = string.Concat(headers.Select(header => $"{header.Name}:{header.Value}\n"));
        var request = string.Join('\n', method, url.Path, CanonicalQuery(url.Query), lines, names, payloadHash);

        var version = scope.Provider.ToUpperInvariant() + "4";
        string[] path = [time[..8], scope.Region, scope.Service, $"{version.ToLowerInvariant()}_request"];
        var toSign = string.Join('\n', $"{version}-HMAC-SHA256", time, string.Join('/', path), Hex(RawText.Encode(request)));
        var secret = RawText.Encode(version + credentials.Password);
        var signature = path.Append(toSign).Aggregate(secret, (key, part) => HMACSHA256.HashData(key, RawText.Encode(part)));
        var value = $"{version}-HMAC-SHA256 Credential={credentials.User}/{string.Join('/', path)}, "
            + $"SignedHeaders={names}, Signature={Convert.ToHexStringLower(signature)}";
        return [new("Authorization", value), .. added];
    }

    private static List<Field> CanonicalHeaders(IEnumerable<Field> headers) =>
    [
        .. headers
            .GroupBy(
                header => header.Name.ToLowerInvariant(),
                header => string.Join(' ', header.Value.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)),
                (name, values) => new Field(name, string.Join(',', values)))
            .OrderBy(header => header.Name, StringComparer.Ordinal),
    ];

    /// <summary>
    /// Sorted and encoded as the service will do it. curl 7.88 signs the query as typed, which AWS then rejects.
    /// </summary>
    private static string CanonicalQuery(string? query) => string.Join('&', (query ?? "")
        .Split('&', StringSplitOptions.RemoveEmptyEntries)
        .Select(pair => pair.Split('=', 2).Select(part => Percent.Encode(Percent.Decode(part.Replace('+', ' ')))).ToArray())
        .Select(parts => new Field(parts[0], parts.Length > 1 ? parts[1] : ""))
        .OrderBy(field => field.Name, StringComparer.Ordinal)
        .ThenBy(field => field.Value, StringComparer.Ordinal)
        .Select(field => $"{field.Name}={field.Value}"));

    private static string Hex(byte[] data) => Convert.ToHexStringLower(SHA256.HashData(data));

    /// <param name="Vendor">The word in header names, such as <c>amz</c>.</param>
    private sealed record Scope(string Provider, string Vendor, string Region, string Service)
    {
        public string DateHeader => $"X-{char.ToUpperInvariant(Vendor[0])}{Vendor[1..]}-Date";
        public string HashHeader => $"x-{Vendor}-content-sha256";

        /// <summary>S3 insists on being told the payload's hash in a header.</summary>
        public bool IsS3 => Service == "s3" && Provider.Equals("aws", StringComparison.OrdinalIgnoreCase);

        /// <summary>What the option leaves out comes from a host name of the form <c>service.region.example.com</c>.</summary>
        public static Scope Parse(string spec, string host)
        {
            var parts = (spec is "" ? "aws:amz" : spec).Split(':');
            var labels = host.Split('.')[..^1];
            var provider = At(parts, 0) ?? throw new TransferException(ErrorCode.BadArgument, "first provider can't be empty");
            var service = At(parts, 3) ?? At(labels, 0) ?? throw Missing("service");
            var region = At(parts, 2) ?? At(labels, 1) ?? throw Missing("region");
            return new(provider, (At(parts, 1) ?? provider).ToLowerInvariant(), region, service);
        }

        private static string? At(string[] parts, int index) => index < parts.Length && parts[index] != "" ? parts[index] : null;

        private static TransferException Missing(string what) =>
            new(ErrorCode.MalformedUrl, $"{what} missing in parameters and hostname");
    }
}
