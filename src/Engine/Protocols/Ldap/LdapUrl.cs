using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Ldap;

/// <summary>The search in an LDAP URL (RFC 4516): <c>/BASE?ATTRIBUTES?SCOPE?FILTER</c>.</summary>
internal sealed record LdapUrl(string Base, IReadOnlyList<string> Attributes, LdapScope Scope, string Filter)
{
    public static LdapUrl Parse(Url url)
    {
        var parts = (url.Query ?? "").Split('?');
        if (Part(3).Split(',').FirstOrDefault(extension => extension.StartsWith('!')) is { } critical)
        {
            throw new TransferException(ErrorCode.MalformedUrl, $"LDAP local: unsupported critical extension {critical}");
        }

        var scope = Part(1).ToLowerInvariant() switch
        {
            "" or "base" => LdapScope.Base,
            "one" or "onelevel" => LdapScope.One,
            "sub" or "subtree" => LdapScope.Sub,
            "children" or "subord" or "subordinate" => LdapScope.Children,
            _ => throw new TransferException(ErrorCode.MalformedUrl, "LDAP local: bad or missing scope"),
        };
        var attributes = Part(0).Split(',', StringSplitOptions.RemoveEmptyEntries);
        return new(CommandText.FromUrl(url.Path[1..]), attributes, scope, Part(2) is "" ? "(objectClass=*)" : Part(2));

        string Part(int index) => CommandText.FromUrl(parts.ElementAtOrDefault(index) ?? "");
    }

    public override string ToString() =>
        $"base \"{Base}\", scope {Scope.ToString().ToLowerInvariant()}, filter {Filter}"
        + (Attributes.Count == 0 ? "" : $", attributes {string.Join(',', Attributes)}");
}

internal enum LdapScope { Base, One, Sub, Children }
