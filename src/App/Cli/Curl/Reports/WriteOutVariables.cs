using System.Globalization;
using Workbench.Engine;
using Workbench.Engine.Connections;
using Workbench.Engine.Curl.Syntax;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.App.Cli.Curl.Reports;

/// <summary>The variables of -w. A value is text, null, a number, a time or a <see cref="StatusCode"/>.</summary>
internal static class WriteOutVariables
{
    private static readonly (string Name, Func<TransferFacts, object?> Value)[] Variables =
    [
        ("certs", facts => string.Concat(Certificates(facts).Select(Describe))),
        ("conn_id", facts => facts.Connection?.Id ?? -1),
        ("content_type", facts => facts.Headers.ValuesOf("Content-Type").LastOrDefault(type => type != "")),
        ("errormsg", facts => facts.Result.Error?.Message),
        ("exitcode", facts => (int)(facts.Result.Error?.Code ?? ErrorCode.None)),
        ("filename_effective", facts => facts.OutputPath),
        ("ftp_entry_path", facts => facts.Result.EntryPath),
        ("http_code", facts => new StatusCode(facts.Result.Status)),
        ("http_connect", facts => new StatusCode(facts.Attempt.LastOrDefault(hop => hop.Kind == HopKind.Tunnel)?.Status ?? 0)),
        ("http_version", HttpVersion),
        ("local_ip", facts => facts.Connection?.LocalAddress ?? ""),
        ("local_port", facts => facts.Connection?.LocalPort ?? 0),
        ("method", facts => facts.Origin is { Kind: HopKind.Http } hop ? hop.Method : facts.Transfer.Request.EffectiveMethod()),
        ("num_certs", facts => Certificates(facts).Count),
        ("num_connects", facts => facts.Attempt.Where(HasConnected).DistinctBy(hop => hop.Connection?.Id).Count()),
        ("num_headers", facts => facts.Headers.Count),
        ("num_redirects", facts => facts.Result.Redirects),
        ("num_retries", facts => facts.Result.Retries),
        ("proxy_ssl_verify_result", facts => Verification(facts.Connection?.ProxyTls, facts)),
        ("proxy_used", facts => facts.Connection?.Proxy is null ? 0 : 1),
        ("redirect_url", facts => facts.Origin?.Location),
        ("referer", facts => facts.Origin?.Sent?.Header("Referer") ?? facts.Transfer.Request.Http.Referer),
        ("remote_ip", facts => facts.Connection?.RemoteAddress ?? ""),
        ("remote_port", facts => facts.Connection?.RemotePort ?? 0),
        ("response_code", facts => new StatusCode(facts.Result.Status)),
        ("scheme", Scheme),
        ("size_download", facts => facts.Result.Last.BodyBytesReceived),
        ("size_header", facts => facts.HeaderBytes),
        ("size_request", facts => facts.Attempt.Where(hop => hop.Kind != HopKind.Step).Sum(hop => hop.BytesSent)),
        ("size_upload", facts => facts.Result.Last.BodyBytesSent),
        ("speed_download", facts => facts.Speed(facts.Result.Last.BodyBytesReceived)),
        ("speed_upload", facts => facts.Speed(facts.Result.Last.BodyBytesSent)),
        ("ssl_verify_result", facts => Verification(facts.Connection?.Tls, facts)),
        ("time_appconnect", facts => facts.TimeTo(hop => hop.Times.Secured, isFirst: true)),
        ("time_connect", facts => facts.TimeTo(hop => hop.Times.Connected, isFirst: true)),
        ("time_namelookup", facts => facts.TimeTo(hop => hop.Times.Resolved, isFirst: true)),
        ("time_posttransfer", facts => facts.TimeTo(hop => hop.Times.Sent, isFirst: false)),
        ("time_pretransfer", facts => facts.TimeTo(ReadyToSend, isFirst: false)),
        ("time_redirect", facts => facts.RedirectTime),
        ("time_starttransfer", facts => facts.TimeTo(hop => hop.Times.FirstByte, isFirst: false)),
        ("time_total", facts => facts.Result.Duration),
        ("url", facts => facts.Transfer.Request.Url),
        ("url_effective", facts => facts.Result.EffectiveUrl),
        ("urlnum", facts => facts.Transfer.UrlNumber),
        ("xfer_id", facts => facts.Number),
    ];

    public static IEnumerable<string> Names => Variables.Select(variable => variable.Name);

    /// <summary>Null when there is no such variable.</summary>
    public static string? Text(string name, TransferFacts facts) => name.Split('.') switch
    {
        ["json"] => Json(facts),
        ["header_json"] => HeaderJson(facts),
        ["url", var part] => UrlPart(facts.Transfer.Request.Url, part),
        ["urle", var part] => UrlPart(facts.Result.EffectiveUrl, part),
        _ => Array.Find(Variables, variable => variable.Name == name).Value is { } value ? Text(value(facts)) : null,
    };

    private static string Text(object? value) => value switch
    {
        TimeSpan time => time.TotalSeconds.ToString("0.000000", CultureInfo.InvariantCulture),
        StatusCode code => code.Value.ToString("000", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private static string Json(TransferFacts facts)
    {
        var members = Variables.Select(variable => $"\"{variable.Name}\":" + variable.Value(facts) switch
        {
            null => "null",
            string text => CurlJson.Quote(text),
            StatusCode code => Text(code.Value),
            var number => Text(number),
        });
        return $"{{{string.Join(',', members)},\"curl_version\":\"{Product.UserAgent}\"}}";
    }

    /// <summary>
    /// As curl 7.88.1 does, this goes on from the last occurrence of a repeated header, so the headers that stand between its
    /// occurrences are left out. curl's own tests demand that. <c>%header{name}</c> reaches every header.
    /// </summary>
    private static string HeaderJson(TransferFacts facts)
    {
        var headers = facts.Headers;
        var places = Enumerable.Range(0, headers.Count).ToLookup(at => headers[at].Name.ToLowerInvariant());
        List<string> members = [];
        for (var at = 0; at < headers.Count; at++)
        {
            var name = headers[at].Name.ToLowerInvariant();
            var values = places[name].Select(place => CurlJson.Quote(headers[place].Value.Trim()));
            members.Add($"{CurlJson.Quote(name)}:[{string.Join(',', values)}]");
            at = places[name].Last();
        }

        return $"{{{string.Join(",\n", members)}\n}}";
    }

    private static string? UrlPart(string text, string part)
    {
        var url = UrlParser.TryParse(text);
        return part switch
        {
            "scheme" => url?.Scheme ?? "",
            "user" => url?.User ?? "",
            "password" => url?.Password ?? "",
            "options" => "",
            "host" => url?.BracketedHost ?? "",
            "port" => Text(url?.Port),
            "path" => url?.Path ?? "",
            "query" => url?.Query ?? "",
            "fragment" => url?.Fragment ?? "",
            "zoneid" => url?.Zone ?? "",
            _ => null,
        };
    }

    private static string HttpVersion(TransferFacts facts) =>
        facts.HttpResponse?.Version switch { "HTTP/1.0" => "1", "HTTP/1.1" => "1.1", "HTTP/2" => "2", _ => "0" };

    private static string? Scheme(TransferFacts facts) =>
        UrlParser.TryParse(facts.Result.EffectiveUrl)?.Scheme is { } scheme && Schemes.Supported.Contains(scheme)
            ? scheme.ToUpperInvariant()
            : null;

    private static bool HasConnected(Hop hop) =>
        hop is { ReusedConnection: false, Connection.LocalAddress: not null } or { Times.Connected: not null };

    private static TimeSpan? ReadyToSend(Hop hop) =>
        hop.Sent is null && hop.Times.FirstByte is null ? null : hop.Times.Secured ?? hop.Times.Connected ?? hop.Times.Start;

    private static ValueList<CertificateInfo> Certificates(TransferFacts facts) => facts.Connection?.Tls?.Chain ?? default;

    private static string Describe(CertificateInfo certificate) => string.Create(CultureInfo.InvariantCulture, $"""
        Subject:{certificate.Subject}
        Issuer:{certificate.Issuer}
        Start date:{certificate.NotBefore.UtcDateTime:MMM dd HH:mm:ss yyyy} GMT
        Expire date:{certificate.NotAfter.UtcDateTime:MMM dd HH:mm:ss yyyy} GMT
        {certificate.Pem?.TrimEnd()}

        """);

    /// <summary>
    /// OpenSSL's X509_V_ERR numbers. With -k nothing is checked, and the chain's shape is all that there is to go by.
    /// </summary>
    private static int Verification(TlsInfo? tls, TransferFacts facts) => facts.Result.Error?.Detail switch
    {
        _ when tls is null or { Verified: true } => 0,
        ErrorDetail.CertificateWrongName => 1,
        ErrorDetail.CertificateNotYetValid => 9,
        ErrorDetail.CertificateExpired => 10,
        ErrorDetail.CertificateRevoked => 23,
        _ => tls.Chain is [.., var top] && top.Subject == top.Issuer ? (tls.Chain.Count == 1 ? 18 : 19) : 20,
    };

    /// <summary>Printed with three digits, but a plain number in JSON.</summary>
    private sealed record StatusCode(int Value);
}
