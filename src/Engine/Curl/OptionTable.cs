using Workbench.Engine.Curl.Options;

namespace Workbench.Engine.Curl;

/// <summary>Every option of curl's command line. Parsing, export, help, completions and the manual all come from here.</summary>
internal static class OptionTable
{
    // A plain array that is searched in order: a command line looks up too few names to pay for building an index.
    private static readonly CurlOption[] Rows =
    [
        .. HttpRows.Head(), .. HttpRows.Settings(), .. HttpRows.Cookies(), .. HttpRows.Bodies(),
        .. AuthRows.All(),
        .. PolicyRows.Redirects(), .. PolicyRows.Retries(), .. PolicyRows.Limits(), .. PolicyRows.Content(),
        .. ProxyRows.All(), .. TlsRows.Proxy(),
        .. NetworkRows.Connections(), .. NetworkRows.Dns(), .. TlsRows.Origin(),
        .. ProtocolRows.Shared(), .. ProtocolRows.Ftp(), .. ProtocolRows.Others(),
        .. CommandRows.Output(), .. CommandRows.Verbose(), .. CommandRows.Program(),
    ];

    /// <summary>In the order in which an exported command names them.</summary>
    public static IReadOnlyList<CurlOption> All => Rows;

    /// <summary>By its whole long name, with or without <c>no-</c>.</summary>
    public static CurlOption? Find(string name)
    {
        foreach (var option in Rows)
        {
            if (Stem(option.Name).Equals(Stem(name), StringComparison.OrdinalIgnoreCase))
            {
                return option;
            }
        }

        return null;
    }

    /// <summary>What a long option on a command line means. It may be cut short as long as that leaves no doubt.</summary>
    /// <exception cref="CurlUsageException">It means nothing, or several things.</exception>
    public static OptionUse Resolve(string name)
    {
        var negated = IsNegative(name);
        var option = Find(name) ?? (negated ? null : Abbreviated(name)) ?? throw Unknown();
        return negated && (option.Argument is not null || option.IsOneWay)
            ? throw new CurlUsageException("used '--no-' for option that isn't a boolean")
            : Use(option, negated == IsNegative(option.Name));
    }

    public static OptionUse Resolve(char letter) =>
        Use(Array.Find(Rows, option => option.Letter == letter) ?? throw Unknown(), on: true);

    private static OptionUse Use(CurlOption option, bool on) =>
        option.AliasOf is { } target ? new(Find(target)!, on != IsNegative(target)) : new(option, on);

    private static CurlOption? Abbreviated(string start) =>
        Array.FindAll(Rows, option => Stem(option.Name).StartsWith(start, StringComparison.OrdinalIgnoreCase)) switch
        {
            [] => null,
            [var only] => only,
            _ => throw new CurlUsageException("is ambiguous"),
        };

    private static bool IsNegative(string name) => name.StartsWith("no-", StringComparison.Ordinal);

    private static ReadOnlySpan<char> Stem(string name) => name.AsSpan(IsNegative(name) ? 3 : 0);

    private static CurlUsageException Unknown() => new("is unknown");
}

/// <param name="On">False for the opposite of a flag: <c>--no-silent</c>, or <c>--buffer</c>.</param>
internal readonly record struct OptionUse(CurlOption Option, bool On);
