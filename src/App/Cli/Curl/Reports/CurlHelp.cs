using Workbench.Engine;
using Workbench.Engine.Curl;
using Workbench.Engine.Requests;

namespace Workbench.App.Cli.Curl.Reports;

/// <summary>--help, --manual and --version, from the option table.</summary>
internal static class CurlHelp
{
    private const string Usage = "Usage: curl [options...] <url>\n";
    private const int SummaryColumn = 34;

    private const string Features =
        "alt-svc AsynchDNS brotli GSS-API HSTS HTTP2 HTTPS-proxy IDN IPv6 Kerberos Largefile libz NTLM PSL SPNEGO SSL UnixSockets zstd";

    private static readonly string[] Essential =
    [
        "data", "fail", "header", "help", "include", "location", "output", "remote-name", "silent", "upload-file", "user",
        "user-agent", "verbose", "version",
    ];

    private static readonly string[] Protocols = ["file", "ftp", "imap", "pop3", "scp", "sftp", "smtp", "telnet", "tftp"];

    /// <summary>curl's own categories, and one for each of the table's other groups.</summary>
    public static IReadOnlyList<HelpCategory> Categories { get; } =
    [
        .. Enum.GetValues<OptionGroup>().Where(group => group != OptionGroup.Protocol).Select(group => new HelpCategory(
            group.ToString().ToLowerInvariant(), TitleOf(group), option => option.Group == group || (group == OptionGroup.Http && option.IsFor("http")))),
        .. Protocols.Select(protocol => new HelpCategory(protocol, $"Options for {protocol.ToUpperInvariant()}", option => option.IsFor(protocol))),
        new("ssh", "Options for SCP and SFTP", option => option.IsFor("scp") || option.Name is "key" or "pass" or "insecure"),
        new("misc", "Options that are ignored or refused", option => option.Support != OptionSupport.Supported),
    ];

    public static string Answer(CommandOption question) => question.Name switch
    {
        "version" => $"""
            workbench {Product.Version} ({System.Runtime.InteropServices.RuntimeInformation.RuntimeIdentifier}) compatible with curl 7.88.1
            Protocols: {string.Join(' ', Schemes.Supported)}
            Features: {Features}

            """,
        "manual" => Manual(),
        _ => Usage + Help(question.Value ?? ""),
    };

    public static string TitleOf(OptionGroup group) => group switch
    {
        OptionGroup.Http => "HTTP requests",
        OptionGroup.Post => "Request bodies",
        OptionGroup.Upload => "Uploads",
        OptionGroup.Redirect => "Redirects",
        OptionGroup.Retry => "Retries",
        OptionGroup.Auth => "Signing in",
        OptionGroup.Proxy => "Proxies",
        OptionGroup.Connection => "Connections",
        OptionGroup.Dns => "Name resolution",
        OptionGroup.Tls => "TLS",
        OptionGroup.Transfer => "Limits, ranges and conditions",
        OptionGroup.Protocol => "Other protocols",
        OptionGroup.Output => "Output",
        OptionGroup.Verbose => "Progress and reports",
        _ => "The command itself",
    };

    private static string Help(string topic) => topic.ToLowerInvariant() switch
    {
        "" => List(OptionTable.All.Where(option => Essential.Contains(option.Name))) + """

            This is not the full help, this menu is stripped into categories.
            Use "--help category" to get an overview of all categories.
            For all options use the manual or "--help all".

            """,
        "all" => List(OptionTable.All),
        "category" => ListCategories(),
        ['-', ..] => OptionTable.All.FirstOrDefault(option => option.Switch == topic || option == OptionTable.Find(topic[1..].TrimStart('-'))) is { } found
            ? Describe(found)
            : $"There is no option {topic}. Use \"--help all\" to list them.\n",
        var name => Categories.FirstOrDefault(category => category.Name == name) is { } category
            ? $"{name}: {category.Title}\n{List(OptionTable.All.Where(category.Holds))}"
            : $"Invalid category provided, here is a list of all categories:\n\n{ListCategories()}",
    };

    private static string ListCategories() =>
        string.Concat(Categories.OrderBy(category => category.Name, StringComparer.Ordinal).Select(category => $" {category.Name,-11} {category.Title}\n"));

    private static string List(IEnumerable<CurlOption> options) => string.Concat(
        options.OrderBy(option => option.Name, StringComparer.Ordinal).Select(option =>
            $"{Indented(option),-SummaryColumn} {option.Summary}{(option.Support == OptionSupport.Supported ? "" : $" ({option.Support.ToString().ToLowerInvariant()})")}\n"));

    private static string Indented(CurlOption option) => (option.Letter is null ? "     " : " ") + option.Usage;

    private static string Describe(CurlOption option) =>
        $"{Indented(option)}\n{string.Concat(OptionRemarks.Of(option).Prepend(option.Summary).Select(line => $"          {line}.\n"))}";

    private static string Manual() => $"""
        {Usage}
        workbench curl takes curl's options and gives curl's output and exit codes. A long
        option can be cut short while it stays unambiguous, and --no-NAME undoes a flag.
        --expand-NAME is --NAME with each {"{{variable}}"} from --variable replaced.

        {string.Concat(OptionTable.All.GroupBy(option => option.Group).OrderBy(group => group.Key)
            .Select(group => $"{TitleOf(group.Key).ToUpperInvariant()}\n\n{string.Concat(group.Select(Describe))}\n"))}VARIABLES OF -w

        {string.Concat(WriteOutVariables.Names.Chunk(4).Select(names => $"     {string.Join(' ', names)}\n"))}
        """;
}

internal sealed record HelpCategory(string Name, string Title, Func<CurlOption, bool> Holds);
