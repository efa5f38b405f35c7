using Workbench.Engine.Requests;

namespace Workbench.Engine.Curl.Options;

/// <summary>The options of the protocols other than HTTP.</summary>
internal static class ProtocolRows
{
    private const string NoClearing = "an FTP control connection never goes back to clear text";

    public static CurlOption[] Shared()
    {
        var rows = RowsOf("ftp sftp");
        var upgrade = RowsOf("ftp imap ldap pop3 smtp");
        return
        [
            Upgrade(upgrade, "--ssl", "Switch to TLS if the server can", StartTls.Try)
                with { Check = _ => "--ssl is an insecure option, consider --ssl-reqd instead" },
            Upgrade(upgrade, "--ssl-reqd", "Switch to TLS, or fail", StartTls.Required),
            rows.Flag("-l, --list-only", "List names alone", p => p.ListOnly, (p, on) => p with { ListOnly = on })
                with { Protocols = "ftp sftp pop3" },
            rows.Flag("-a, --append", "Append to the remote file", p => p.Append, (p, on) => p with { Append = on })
                with { Group = OptionGroup.Upload },
            rows.Flag("-B, --use-ascii", "Transfer as text", p => p.UseAscii, (p, on) => p with { UseAscii = on })
                with { Protocols = "ftp ldap tftp" },
            rows.Flag("--ftp-create-dirs", "Create missing remote folders",
                p => p.CreateRemoteDirs, (p, on) => p with { CreateRemoteDirs = on }),
            rows.List("-Q, --quote <command>", "Run a command before the transfer; with -, after it",
                p => p.Quote, (p, v) => p with { Quote = v }),
            rows.Text("--create-file-mode <mode>", "The octal mode of an uploaded file",
                p => p.CreateFileMode, (p, v) => p with { CreateFileMode = v })
                with { Protocols = "sftp scp file", Check = OptionValue.Parses(OptionValue.FileMode) },
        ];
    }

    public static CurlOption[] Ftp()
    {
        var rows = RowsOf("ftp");
        return
        [
            rows.Alias("--ftp-ssl", "ssl"),
            rows.Alias("--ftp-ssl-reqd", "ssl-reqd"),
            Upgrade(rows, "--ftp-ssl-control", "Demand TLS for the login, not for the data", StartTls.ControlOnly),
            rows.Refused("--ftp-ssl-ccc", "Drop TLS after the login", NoClearing),
            rows.Refused("--ftp-ssl-ccc-mode <active|passive>", "Say who drops TLS after the login", NoClearing),
            rows.Text("--ftp-account <data>", "Answer ACCT with this", p => p.FtpAccount, (p, v) => p with { FtpAccount = v })
                with { IsSecret = true },
            rows.Text("--ftp-alternative-to-user <command>", "Send this if USER fails",
                p => p.FtpAlternativeToUser, (p, v) => p with { FtpAlternativeToUser = v }),
            rows.Text("--ftp-method <method>", "How to reach the file: multicwd, singlecwd or nocwd",
                p => p.FtpMethod, (p, v) => p with { FtpMethod = v is not null && IsMethod(v) ? v.ToLowerInvariant() : null })
                with { Check = v => IsMethod(v) ? null : $"unrecognized ftp file method '{v}', using default" },
            rows.Text("-P, --ftp-port <address>", "Use active mode, listening here",
                p => p.FtpPort, (p, v) => p with { FtpPort = v }),
            rows.Flag("--ftp-pasv", "Use passive mode, undoing -P",
                _ => false, (p, _) => p with { FtpPort = null }) with { Read = null },
            rows.Flag("--ftp-pret", "Send PRET before PASV", p => p.FtpPret, (p, on) => p with { FtpPret = on }),
            rows.Flag("--no-ftp-skip-pasv-ip", "Trust the address in the reply to PASV",
                p => p.FtpUsePasvIp, (p, on) => p with { FtpUsePasvIp = on }),
            rows.Flag("--disable-eprt", "Use PORT without trying EPRT",
                p => p.DisableEprt, (p, on) => p with { DisableEprt = on }),
            rows.Flag("--disable-epsv", "Use PASV without trying EPSV",
                p => p.DisableEpsv, (p, on) => p with { DisableEpsv = on }),
            rows.Alias("--eprt", "no-disable-eprt"),
            rows.Alias("--epsv", "no-disable-epsv"),
        ];
    }

    public static CurlOption[] Others()
    {
        var (ssh, smtp, tftp) = (RowsOf("sftp scp"), RowsOf("smtp"), RowsOf("tftp"));
        return
        [
            ssh.Text("--hostpubmd5 <md5>", "Accept only the host key with this MD5",
                p => p.HostPubMd5, (p, v) => p with { HostPubMd5 = v })
                with { Check = v => v.Length == 32 ? null : throw CurlUsageException.BadUse("it takes 32 hexadecimal digits") },
            ssh.Text("--hostpubsha256 <sha256>", "Accept only the host key with this SHA-256",
                p => p.HostPubSha256, (p, v) => p with { HostPubSha256 = v }),
            ssh.Text("--pubkey <file>", "The public half of --key", p => p.PublicKey, (p, v) => p with { PublicKey = v }),
            ssh.Flag("--compressed-ssh", "Ask for SSH compression",
                p => p.CompressedSsh, (p, on) => p with { CompressedSsh = on }),
            smtp.Text("--mail-from <address>", "The sender", p => p.MailFrom, (p, v) => p with { MailFrom = v }),
            smtp.List("--mail-rcpt <address>", "A recipient", p => p.MailRecipients, (p, v) => p with { MailRecipients = v }),
            smtp.Text("--mail-auth <address>", "Who first submitted a relayed mail",
                p => p.MailAuth, (p, v) => p with { MailAuth = v }),
            smtp.Flag("--mail-rcpt-allowfails", "Go on when some recipients are rejected",
                p => p.MailAllowFailedRecipients, (p, on) => p with { MailAllowFailedRecipients = on }),
            RowsOf("telnet").List("-t, --telnet-option <name=value>", "Set TTYPE, XDISPLOC or NEW_ENV",
                p => p.TelnetOptions, (p, v) => p with { TelnetOptions = v }),
            tftp.Number("--tftp-blksize <bytes>", "Ask for this block size", OptionValue.SmallCount,
                p => p.TftpBlockSize, (p, v) => p with { TftpBlockSize = (int?)v }),
            tftp.Flag("--tftp-no-options", "Send no TFTP options",
                p => p.TftpNoOptions, (p, on) => p with { TftpNoOptions = on }),
        ];
    }

    private static Rows<ProtocolOptions> RowsOf(string protocols) =>
        new(OptionGroup.Protocol, protocols, r => r.Protocol, (r, v) => r with { Protocol = v });

    private static bool IsMethod(string text) => text.ToLowerInvariant() is "multicwd" or "singlecwd" or "nocwd";

    /// <summary>The strictest level given counts, in whatever order they come.</summary>
    private static CurlOption Upgrade(Rows<ProtocolOptions> rows, string usage, string summary, StartTls level) => rows.Choice(
        usage,
        summary,
        p => p.StartTls == level,
        (p, on) => p with { StartTls = !on ? default : p.StartTls > level ? p.StartTls : level });
}
