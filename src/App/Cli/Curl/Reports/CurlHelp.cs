using System.Runtime.InteropServices;
using System.Text;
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
        "alt-svc AsynchDNS brotli GSS-API HSTS HTTP2 HTTPS-proxy IDN IPv6 Kerberos Largefile libz NTLM PSL SPNEGO SSL "
        + "UnixSockets zstd";

    private static readonly string[] Essential =
    [
        "data", "fail", "header", "help", "include", "location", "output", "remote-name", "silent", "upload-file", "user",
        "user-agent", "verbose", "version",
    ];

    private static readonly string[] Protocols = ["file", "ftp", "imap", "pop3", "scp", "sftp", "smtp", "telnet", "tftp"];

    /// <summary>curl's own categories, and one for each of the table's other groups.</summary>
    public static IReadOnlyList<HelpCategory> Categories { get; } =
    [
        .. Enum.GetValues<OptionGroup>().Where(group => group != OptionGroup.Protocol).Select(CategoryOf),
        .. Protocols.Select(name => new HelpCategory(name, "Options for " + name.ToUpperInvariant(), one => one.IsFor(name))),
        new("ssh", "Options for SCP and SFTP", option => option.IsFor("scp") || option.Name is "key" or "pass" or "insecure"),
        new("misc", "Options that are ignored or refused", option => option.Support != OptionSupport.Supported),
    ];

    public static string Answer(CommandOption question) => question.Name switch
    {
        "version" => $"""
            workbench {Product.Version} ({RuntimeInformation.RuntimeIdentifier}) compatible with curl 7.88.1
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
        ['-', ..] => Named(topic) is { } option
            ? Describe(option)
            : "There is no such option. Use \"--help all\" to list them.\n",
        var name => Categories.FirstOrDefault(category => category.Name == name) is { } category
            ? $"{name}: {category.Title}\n{List(OptionTable.All.Where(category.Holds))}"
            : $"Invalid category provided, here is a list of all categories:\n\n{ListCategories()}",
    };

    private static HelpCategory CategoryOf(OptionGroup group) => new(
        group.ToString().ToLowerInvariant(),
        TitleOf(group),
        option => option.Group == group || (group == OptionGroup.Http && option.IsFor("http")));

    private static CurlOption? Named(string word) =>
        OptionTable.All.FirstOrDefault(option => option.Switch == word) ?? OptionTable.Find(word.TrimStart('-'));

    private static string ListCategories() => string.Concat(
        Categories.Select(category => $" {category.Name,-11} {category.Title}\n").Order(StringComparer.Ordinal));

    private static string List(IEnumerable<CurlOption> options) =>
        string.Concat(options.OrderBy(option => option.Name, StringComparer.Ordinal).Select(Line));

    private static string Line(CurlOption option)
    {
        var support = option.Support switch
        {
            OptionSupport.Ignored => " (ignored)",
            OptionSupport.Refused => " (refused)",
            _ => "",
        };
        return $"{Indented(option),-SummaryColumn} {option.Summary}{support}\n";
    }

    private static string Indented(CurlOption option) => (option.Letter is null ? "     " : " ") + option.Usage;

    private static string Describe(CurlOption option) =>
        $"{Indented(option)}\n          {string.Join(".\n          ", OptionRemarks.Of(option).Prepend(option.Summary))}.\n";

    private static string Manual()
    {
        var text = new StringBuilder(Usage).Append("""

            workbench curl takes curl's options and gives curl's output and exit codes. A long
            option can be cut short while it stays unambiguous, and --no-NAME undoes a flag.
            --expand-NAME is --NAME with each {{variable}} from --variable replaced.

            """);
        foreach (var group in OptionTable.All.GroupBy(option => option.Group).OrderBy(group => group.Key))
        {
            Section(TitleOf(group.Key).ToUpperInvariant(), group.Select(Describe));
        }

        Section("VARIABLES OF -w", WriteOutVariables.Names.Chunk(4).Select(names => $"     {string.Join(' ', names)}\n"));
        return text.ToString();

        void Section(string title, IEnumerable<string> lines) =>
            text.Append('\n').Append(title).Append("\n\n").AppendJoin("", lines);
    }
}

internal sealed record HelpCategory(string Name, string Title, Func<CurlOption, bool> Holds);
