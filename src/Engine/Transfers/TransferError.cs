namespace Workbench.Engine.Transfers;

/// <summary>Why a transfer failed. <paramref name="Message"/> is the text after <c>curl: (N)</c>.</summary>
internal sealed record TransferError(ErrorCode Code, string Message, ErrorDetail Detail = ErrorDetail.None);

/// <summary>Carries an error up to the transfer loop, which turns it into a result.</summary>
internal sealed class TransferException(ErrorCode code, string message, ErrorDetail detail = ErrorDetail.None)
    : Exception(message)
{
    public TransferError Error { get; } = new(code, message, detail);
}

/// <summary>A finer cause than the exit code gives, for policies and diagnosis.</summary>
internal enum ErrorDetail
{
    None,
    ConnectionRefused,
    CertificateExpired,
    CertificateNotYetValid,
    CertificateWrongName,
    CertificateSelfSigned,
    CertificateUntrusted,
    CertificateRevoked,
}

/// <summary>curl's exit codes.</summary>
internal enum ErrorCode
{
    None = 0,
    UnsupportedProtocol = 1,
    BadUsage = 2,
    MalformedUrl = 3,
    NotBuiltIn = 4,
    CouldNotResolveProxy = 5,
    CouldNotResolveHost = 6,
    CouldNotConnect = 7,
    WeirdServerReply = 8,
    RemoteAccessDenied = 9,
    FtpAcceptFailed = 10,
    FtpWeirdPassReply = 11,
    FtpAcceptTimeout = 12,
    FtpWeirdPasvReply = 13,
    FtpWeird227Format = 14,
    FtpCannotGetHost = 15,
    Http2 = 16,
    FtpCouldNotSetType = 17,
    PartialFile = 18,
    FtpCouldNotRetrieve = 19,
    QuoteFailed = 21,
    HttpError = 22,
    WriteFailed = 23,
    UploadFailed = 25,
    ReadFailed = 26,
    OutOfMemory = 27,
    TimedOut = 28,
    FtpPortFailed = 30,
    FtpCouldNotUseRest = 31,
    RangeNotSupported = 33,
    TlsHandshake = 35,
    BadResume = 36,
    CouldNotReadFile = 37,
    LdapCannotBind = 38,
    LdapSearchFailed = 39,
    Cancelled = 42,
    BadArgument = 43,
    InterfaceFailed = 45,
    TooManyRedirects = 47,
    UnknownOption = 48,
    OptionSyntax = 49,
    EmptyReply = 52,
    SendFailed = 55,
    ReceiveFailed = 56,
    ClientCertificate = 58,
    Cipher = 59,
    PeerNotVerified = 60,
    BadContentEncoding = 61,
    FileTooLarge = 63,
    TlsRequired = 64,
    RewindFailed = 65,
    LoginDenied = 67,
    TftpNotFound = 68,
    TftpPermission = 69,
    RemoteDiskFull = 70,
    TftpIllegal = 71,
    TftpUnknownId = 72,
    RemoteFileExists = 73,
    TftpNoSuchUser = 74,
    BadCaFile = 77,
    RemoteFileNotFound = 78,
    Ssh = 79,
    BadCrlFile = 82,
    FtpPretFailed = 84,
    RtspSequence = 85,
    PinnedKeyMismatch = 90,
    Http2Stream = 92,
    AuthFailed = 94,
    ProxyHandshake = 97,
}
