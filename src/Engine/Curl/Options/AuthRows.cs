using Workbench.Engine.Requests;

namespace Workbench.Engine.Curl.Options;

/// <summary>The options that say who signs in at the origin, and how.</summary>
internal static class AuthRows
{
    public static CurlOption[] All()
    {
        // A command line has no switch for auth: it is on as long as any of its settings is.
        var rows = new Rows<AuthOptions>(
            OptionGroup.Auth,
            null,
            r => r.Auth,
            (r, v) => r with { Auth = v with { Enabled = v with { Enabled = false } != default } });
        return
        [
            rows.Text("-u, --user <user:password>", "Sign in as this user; asks for a missing password",
                a => OptionValue.Login(a.User, a.Password),
                (a, v) => a with { User = OptionValue.Login(v).User, Password = OptionValue.Login(v).Password })
                with { IsSecret = true },
            rows.Choice("--anyauth", "Use the safest scheme that the server offers",
                IsAny, (a, on) => a with { Schemes = on ? AuthSchemes.Any : default }) with { Protocols = "http" },
            Scheme(rows, "--basic", "Use Basic", AuthSchemes.Basic),
            Scheme(rows, "--digest", "Use Digest", AuthSchemes.Digest),
            Scheme(rows, "--ntlm", "Use NTLM", AuthSchemes.Ntlm),
            Scheme(rows, "--negotiate", "Use Negotiate (SPNEGO)", AuthSchemes.Negotiate),
            rows.Text("--oauth2-bearer <token>", "Send this bearer token",
                a => Uses(a, AuthSchemes.Bearer) ? a.Token : null,
                (a, v) => With(a, AuthSchemes.Bearer, v is not null) with { Token = v })
                with { IsSecret = true, Protocols = "http imap ldap pop3 smtp" },
            rows.Text("--aws-sigv4 <provider1[:provider2[:region[:service]]]>", "Sign with AWS Signature 4",
                a => Uses(a, AuthSchemes.AwsSigV4) ? a.AwsSigV4 : null,
                (a, v) => With(a, AuthSchemes.AwsSigV4, v is not null) with { AwsSigV4 = v }) with { Protocols = "http" },
            rows.Choice("-n, --netrc", "Take credentials from ~/.netrc",
                a => a.Netrc == NetrcMode.Required,
                (a, on) => a with { Netrc = !on ? default : a.Netrc == default ? NetrcMode.Required : a.Netrc }),
            rows.Choice("--netrc-optional", "Take credentials from the URL, or else from netrc",
                a => a.Netrc == NetrcMode.Optional, (a, on) => a with { Netrc = on ? NetrcMode.Optional : default }),
            rows.Text("--netrc-file <file>", "Take credentials from this netrc file",
                a => a.Netrc == default ? null : a.NetrcFile,
                (a, v) => a with { NetrcFile = v, Netrc = v is not null && a.Netrc == default ? NetrcMode.Required : a.Netrc }),
            rows.Text("--service-name <name>", "The service's name for Negotiate",
                a => a.ServiceName, (a, v) => a with { ServiceName = v }),
            rows.Text("--delegation <level>", "What Kerberos may delegate: none, policy or always",
                a => a.Delegation,
                (a, v) => a with { Delegation = v is null || IsDelegation(v) ? v?.ToLowerInvariant() : "none" })
                with { Check = v => IsDelegation(v) ? null : $"unrecognized delegation method '{v}', using none" },
            rows.Text("--login-options <options>", "Login options, such as AUTH=PLAIN",
                a => a.LoginOptions, (a, v) => a with { LoginOptions = v }) with { Protocols = "imap ldap pop3 smtp" },
            rows.Text("--sasl-authzid <identity>", "Act as this identity in SASL PLAIN",
                a => a.SaslAuthzid, (a, v) => a with { SaslAuthzid = v }) with { Protocols = "imap ldap pop3 smtp" },
            rows.Flag("--sasl-ir", "Send SASL's first response with the command",
                a => a.SaslInitialResponse, (a, on) => a with { SaslInitialResponse = on }) with { Protocols = "imap pop3 smtp" },
            rows.Refused("--ntlm-wb", "Use NTLM through winbind", "no helper program is run; use --ntlm with -u")
                with { Protocols = "http" },
            rows.Refused("--krb <level>", "Protect FTP with Kerberos", "FTP has no Kerberos here; use --ssl-reqd")
                with { Protocols = "ftp" },
            rows.Alias("--krb4 <level>", "krb") with { Protocols = "ftp" },
        ];
    }

    private static bool IsAny(AuthOptions auth) => auth.Schemes.HasFlag(AuthSchemes.Any);

    private static bool Uses(AuthOptions auth, AuthSchemes scheme) => auth.Schemes == default || auth.Schemes.HasFlag(scheme);

    private static bool IsDelegation(string level) => level.ToLowerInvariant() is "none" or "policy" or "always";

    private static AuthOptions With(AuthOptions auth, AuthSchemes scheme, bool on) =>
        auth with { Schemes = on ? auth.Schemes | scheme : auth.Schemes & ~scheme };

    private static CurlOption Scheme(Rows<AuthOptions> rows, string usage, string summary, AuthSchemes scheme) =>
        rows.Flag(usage, summary, a => a.Schemes.HasFlag(scheme) && !IsAny(a), (a, on) => With(a, scheme, on)) with
        {
            Protocols = "http",
        };
}
