namespace Workbench.Engine.Requests;

/// <summary>Settings of the protocols other than HTTP, named after curl's options.</summary>
internal readonly record struct ProtocolOptions
{
    /// <summary>--ssl, --ftp-ssl-control and --ssl-reqd.</summary>
    public StartTls StartTls { get; init; }

    public bool ListOnly { get; init; }
    public bool Append { get; init; }
    public bool UseAscii { get; init; }
    public bool CreateRemoteDirs { get; init; }
    public ValueList<string> Quote { get; init; }

    /// <summary>In octal.</summary>
    public string? CreateFileMode { get; init; }

    public string? FtpAccount { get; init; }
    public string? FtpAlternativeToUser { get; init; }

    /// <summary>multicwd, singlecwd or nocwd.</summary>
    public string? FtpMethod { get; init; }

    /// <summary>-P: active mode.</summary>
    public string? FtpPort { get; init; }

    public bool FtpPret { get; init; }
    public bool DisableEprt { get; init; }
    public bool DisableEpsv { get; init; }

    /// <summary>--no-ftp-skip-pasv-ip</summary>
    public bool FtpUsePasvIp { get; init; }

    public string? HostPubMd5 { get; init; }
    public string? HostPubSha256 { get; init; }
    public string? PublicKey { get; init; }
    public bool CompressedSsh { get; init; }
    public string? MailFrom { get; init; }
    public string? MailAuth { get; init; }
    public ValueList<string> MailRecipients { get; init; }
    public bool MailAllowFailedRecipients { get; init; }
    public ValueList<string> TelnetOptions { get; init; }
    public int? TftpBlockSize { get; init; }
    public bool TftpNoOptions { get; init; }
}

internal enum StartTls { Off, Try, ControlOnly, Required }
