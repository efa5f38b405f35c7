using Workbench.Engine.Transfers;

namespace Workbench.Engine.Requests;

/// <summary>The URL schemes that the engine speaks.</summary>
internal static class Schemes
{
    public static IReadOnlyList<string> Supported { get; } =
    [
        "dict", "file", "ftp", "ftps", "gopher", "gophers", "http", "https", "imap", "imaps", "ldap", "ldaps", "mqtt",
        "pop3", "pop3s", "rtsp", "scp", "sftp", "smtp", "smtps", "telnet", "tftp", "ws", "wss",
    ];

    public static int DefaultPort(string scheme) => scheme switch
    {
        "http" or "ws" => 80,
        "https" or "wss" => 443,
        "dict" => 2628,
        "ftp" => 21,
        "ftps" => 990,
        "gopher" or "gophers" => 70,
        "imap" => 143,
        "imaps" => 993,
        "ldap" => 389,
        "ldaps" => 636,
        "mqtt" => 1883,
        "pop3" => 110,
        "pop3s" => 995,
        "rtsp" => 554,
        "scp" or "sftp" => 22,
        "smtp" => 25,
        "smtps" => 465,
        "telnet" => 23,
        "tftp" => 69,
        _ => 0,
    };

    /// <summary>Scripts match this line, so it is curl's to the letter.</summary>
    public static TransferException Unsupported(string scheme) =>
        new(ErrorCode.UnsupportedProtocol, $"Protocol \"{scheme}\" not supported or disabled in libcurl");

    /// <summary>What a list shows beside a request: the method, or the scheme of a protocol that has none.</summary>
    public static string Label(string method, string url) =>
        url.Split("://", 2) is [var scheme and not ("http" or "https"), _] && Supported.Contains(scheme)
            ? scheme.ToUpperInvariant()
            : method;

    /// <summary>Whether TLS starts with the first byte.</summary>
    public static bool UsesTls(string scheme) =>
        scheme is "https" or "wss" or "ftps" or "gophers" or "imaps" or "ldaps" or "pop3s" or "smtps";

    /// <summary>Applies a --proto list such as <c>-all,+https</c> or <c>=http,https</c> from left to right.</summary>
    public static bool IsAllowed(string scheme, string? list, bool byDefault)
    {
        var allowed = byDefault;
        foreach (var entry in list?.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [])
        {
            var name = entry.TrimStart('+', '-', '=').ToLowerInvariant();
            var action = name.Length < entry.Length ? entry[entry.Length - name.Length - 1] : '+';
            var applies = name == scheme || name == "all";
            allowed = action switch
            {
                '=' => applies,
                '-' => allowed && !applies,
                _ => allowed || applies,
            };
        }

        return allowed;
    }
}
