using System.Globalization;
using System.Net;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Connections.Dns;

/// <summary>
/// One --resolve argument: <c>[+]host:port:address[,address]...</c>, or <c>-host:port</c>, which has no addresses.
/// </summary>
/// <param name="Expires">Marked with a plus: it lasts only as long as a looked-up answer would.</param>
internal sealed record ResolveEntry(string Host, int Port, IPAddress[] Addresses, bool Expires)
{
    /// <summary>Null for a removal that cannot be read, which curl lets pass.</summary>
    public static ResolveEntry? Parse(string text)
    {
        var body = text is ['+' or '-', .. var unsigned] ? unsigned : text;
        var colon = body.IndexOf(':', body.StartsWith('[') ? Math.Max(0, body.IndexOf(']')) : 0);
        var parts = body[(colon + 1)..].Split(':', 2);
        ushort port = 0;
        var isValid = colon > 0 && ushort.TryParse(parts[0], NumberStyles.None, CultureInfo.InvariantCulture, out port);
        var host = isValid ? body[..colon].Trim('[', ']') : "";
        if (text.StartsWith('-'))
        {
            return isValid ? new(host, port, [], Expires: false) : null;
        }

        var addresses = parts.Length < 2 ? [] : parts[1].Split(',', StringSplitOptions.RemoveEmptyEntries);
        IPAddress[] parsed = [.. addresses.Select(address => Resolver.ParseAddress(address.Trim('[', ']'))).OfType<IPAddress>()];
        return isValid && parsed.Length > 0 && parsed.Length == addresses.Length
            ? new(host, port, parsed, text.StartsWith('+'))
            : throw new TransferException(ErrorCode.OptionSyntax, $"Couldn't parse CURLOPT_RESOLVE entry '{text}'");
    }
}
