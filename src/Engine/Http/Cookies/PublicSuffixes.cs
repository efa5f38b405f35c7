using System.Globalization;
using System.Text;

namespace Workbench.Engine.Http.Cookies;

/// <summary>
/// The Public Suffix List (publicsuffix.org, MPL 2.0), embedded unchanged. A look-up searches its bytes, which is quicker for
/// the few hosts of a transfer than parsing ten thousand rules.
/// </summary>
internal static class PublicSuffixes
{
    private static readonly Lazy<byte[]> List = new(() =>
    {
        using var resource = typeof(PublicSuffixes).Assembly.GetManifestResourceStream("public_suffix_list.dat")!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    });

    /// <summary>The longest ending of a host under which anyone may register a name, such as <c>co.uk</c>.</summary>
    public static string Of(string host)
    {
        var suffix = host.TrimEnd('.').ToLowerInvariant();
        while (suffix.Split('.', 2) is [_, var parent])
        {
            if (HasRule("!", suffix))
            {
                return parent;
            }

            if (HasRule("", suffix) || HasRule("*.", parent) || HasRule("*.", suffix))
            {
                break;
            }

            suffix = parent;
        }

        return suffix;
    }

    private static bool HasRule(string prefix, string name) =>
        List.Value.AsSpan().IndexOf(Encoding.UTF8.GetBytes($"\n{prefix}{ToUnicode(name)}\n")) >= 0;

    private static string ToUnicode(string name)
    {
        try
        {
            return name.Contains("xn--", StringComparison.Ordinal) ? new IdnMapping().GetUnicode(name) : name;
        }
        catch (ArgumentException)
        {
            return name;
        }
    }
}
