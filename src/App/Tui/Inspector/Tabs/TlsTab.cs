using Workbench.App.Tui.Themes;
using Workbench.Engine.Connections;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Inspector.Tabs;

/// <summary>The handshake and the chain of certificates, also when they were rejected.</summary>
internal static class TlsTab
{
    private static readonly TimeSpan ExpiresSoon = TimeSpan.FromDays(14);

    public static void Write(Sheet sheet, Hop hop)
    {
        if (hop.Connection?.Tls is { } tls)
        {
            Write(sheet, tls, wasRejected: hop.Error?.Code is ErrorCode.PeerNotVerified or ErrorCode.PinnedKeyMismatch);
        }

        if (hop.Connection?.ProxyTls is { } proxy)
        {
            sheet.Heading("To the proxy");
            Write(sheet, proxy, wasRejected: hop.Connection.Tls is null && hop.Error?.Code == ErrorCode.PeerNotVerified);
        }

        if (sheet.Lines.Count == 0)
        {
            sheet.Remark(hop.Connection is null || hop.Error?.Code == ErrorCode.TlsHandshake
                ? "There has been no TLS handshake."
                : "This hop did not use TLS.");
        }
    }

    private static void Write(Sheet sheet, TlsInfo tls, bool wasRejected)
    {
        var glyphs = Glyphs.Current;
        var verdict = wasRejected ? ($"{glyphs.Fail} Rejected", Role.Error)
            : tls.Verified ? ($"{glyphs.Pass} Verified", Role.Success) : ("! Not verified", Role.Warning);
        string?[] facts = [tls.Version, tls.Cipher, tls.Alpn is null ? null : $"ALPN {tls.Alpn}"];
        sheet.Add(verdict,
            (string.Concat(facts.Where(fact => !string.IsNullOrEmpty(fact)).Select(fact => $" · {fact}")), Role.Text));
        foreach (var (index, certificate) in tls.Chain.Index())
        {
            var left = certificate.NotAfter - DateTimeOffset.UtcNow;
            sheet.Add(($"{index + 1}. {certificate.Subject}", Role.Heading));
            sheet.Fact("Names", string.Join(", ", certificate.Names), indent: 3);
            sheet.Fact(left < TimeSpan.Zero ? "Expired" : "Expires", Sheet.When(certificate.NotAfter),
                left < TimeSpan.Zero ? Role.Error : left < ExpiresSoon ? Role.Warning : Role.Text, indent: 3);
            sheet.Fact("Valid from", Sheet.When(certificate.NotBefore),
                certificate.NotBefore > DateTimeOffset.UtcNow ? Role.Error : Role.Text, indent: 3);
            sheet.Fact("Issuer", certificate.Issuer == certificate.Subject ? "itself" : certificate.Issuer, indent: 3);
            sheet.Fact("Key pin", certificate.Pin, Role.Muted, indent: 3);
        }
    }
}
