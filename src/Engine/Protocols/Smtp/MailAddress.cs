using System.Globalization;
using System.Text;

namespace Workbench.Engine.Protocols.Smtp;

/// <summary>An envelope address, without angle brackets and with its domain in ASCII.</summary>
/// <param name="IsInternational">Whether it was written with more than ASCII, which calls for SMTPUTF8 (RFC 6531).</param>
internal sealed record MailAddress(string Text, bool IsInternational)
{
    public static MailAddress Parse(string text)
    {
        text = text.TrimStart('<').TrimEnd('>');
        var domain = text.LastIndexOf('@') + 1;
        try
        {
            return domain == 0 || Ascii.IsValid(text.AsSpan(domain))
                ? new(text, !Ascii.IsValid(text))
                : new(text[..domain] + new IdnMapping().GetAscii(text[domain..]), true);
        }
        catch (ArgumentException)
        {
            // The server may still understand the domain as UTF-8.
            return new(text, true);
        }
    }

    public override string ToString() => Text;
}
