using Workbench.Engine.Requests;

namespace Workbench.Engine.Transfers.Diagnosis;

/// <summary>Words a failure for a person: what happened, what to try, and then the engine's own message.</summary>
internal static class PlainWords
{
    public static string Of(TransferError error, Hop? hop)
    {
        // Bad usage is worded for a person already, as when a variable is not set.
        if (error.Code is ErrorCode.Cancelled or ErrorCode.BadUsage)
        {
            return error.Code == ErrorCode.Cancelled ? "Cancelled." : error.Message;
        }

        var url = hop is null ? null : UrlParser.TryParse(hop.Url);
        var words = error.Detail == ErrorDetail.ConnectionRefused
            ? "Connection refused: nothing is listening on that port."
            : error.Code == ErrorCode.TimedOut ? TimedOut(hop) : Of(error.Code, url?.Host ?? "the host");
        return $"{words} {Sentence(error.Message)[..^1]} (error {(int)error.Code}).";
    }

    /// <summary>The first line of a message, with a capital and a full stop.</summary>
    public static string Sentence(string text)
    {
        var line = text.AsSpan().Trim();
        line = line[..(line.IndexOf('\n') is >= 0 and var end ? end : line.Length)].TrimEnd('.');
        return line.IsEmpty ? "." : $"{char.ToUpperInvariant(line[0])}{line[1..]}.";
    }

    private static string TimedOut(Hop? hop) => hop switch
    {
        { Times.FirstByte: not null } => "Timed out in the middle of the response.",
        { Times.Sent: not null } => "Timed out: the request went, but no answer came.",
        { Sent: not null } => "Timed out while sending.",
        { Times.Connected: not null } => "Timed out after connecting, during the handshake.",
        _ => "Timed out before a connection was made. A firewall may be dropping it.",
    };

    private static string Of(ErrorCode code, string host) => code switch
    {
        ErrorCode.UnsupportedProtocol => "That protocol is not supported, or not allowed here.",
        ErrorCode.BadArgument or ErrorCode.UnknownOption or ErrorCode.OptionSyntax => "A setting of this request cannot be used.",
        ErrorCode.MalformedUrl => "The URL is not valid. It should look like https://host/path.",
        ErrorCode.NotBuiltIn => "This request needs a feature that Workbench does not have.",
        ErrorCode.CouldNotResolveProxy => "DNS does not know the proxy. Check the proxy setting and the proxy variables.",
        ErrorCode.CouldNotResolveHost => $"DNS does not know {host}. Check the spelling, and your VPN.",
        ErrorCode.CouldNotConnect => "No connection could be made. Check the host, the port and the network.",
        ErrorCode.WeirdServerReply => "The answer is not in this protocol. Check the scheme and the port.",
        ErrorCode.RemoteAccessDenied or ErrorCode.TftpPermission => "The server denied access.",
        ErrorCode.FtpAcceptFailed or ErrorCode.FtpAcceptTimeout or ErrorCode.FtpPortFailed =>
            "The server could not connect back for the data. Try passive mode.",
        ErrorCode.FtpWeirdPasvReply or ErrorCode.FtpWeird227Format or ErrorCode.FtpCannotGetHost or ErrorCode.FtpPretFailed =>
            "The server gave no usable address for the data. Try without EPSV, or in active mode.",
        ErrorCode.FtpWeirdPassReply or ErrorCode.LoginDenied or ErrorCode.TftpNoSuchUser or ErrorCode.LdapCannotBind =>
            "The login was refused. Check the user and password.",
        ErrorCode.Http2 or ErrorCode.Http2Stream => "HTTP/2 broke down. Try HTTP/1.1.",
        ErrorCode.FtpCouldNotSetType => "The server refused the transfer mode.",
        ErrorCode.PartialFile => "The body was cut short: what is shown is not all of it.",
        ErrorCode.FtpCouldNotRetrieve => "The server would not send the file.",
        ErrorCode.QuoteFailed => "The server refused a command.",
        ErrorCode.HttpError => "The server answered with an error, and this request is set to fail on those.",
        ErrorCode.WriteFailed => "What arrived could not be written. Check the path and the free space.",
        ErrorCode.UploadFailed => "The server did not take the upload.",
        ErrorCode.ReadFailed or ErrorCode.CouldNotReadFile => "A local file could not be read. Check its path and permissions.",
        ErrorCode.OutOfMemory => "Something was too large to hold.",
        ErrorCode.FtpCouldNotUseRest or ErrorCode.RangeNotSupported or ErrorCode.BadResume =>
            "The server cannot start from that offset. Ask for all of it.",
        ErrorCode.TlsHandshake => "The TLS handshake failed. The port may not speak TLS, or not this version.",
        ErrorCode.LdapSearchFailed => "The directory refused the search. Check the base and the filter.",
        ErrorCode.InterfaceFailed => "The local interface or port could not be used.",
        ErrorCode.TooManyRedirects => "There were too many redirects.",
        ErrorCode.EmptyReply => "The server hung up without answering. It may have crashed, or may expect https.",
        ErrorCode.SendFailed => "The connection broke while sending.",
        ErrorCode.ReceiveFailed => "The connection failed before a whole answer came.",
        ErrorCode.ClientCertificate => "The client certificate could not be used. Check its file, key and password.",
        ErrorCode.Cipher => "None of the chosen ciphers can be used.",
        ErrorCode.PeerNotVerified => $"The identity of {host} could not be verified.",
        ErrorCode.BadContentEncoding => "The body could not be decompressed.",
        ErrorCode.FileTooLarge => "The body is larger than allowed.",
        ErrorCode.TlsRequired => "TLS is required, and the server does not offer it.",
        ErrorCode.RewindFailed => "The body had to be sent again, and can be read only once. Send it from a file.",
        ErrorCode.TftpNotFound or ErrorCode.RemoteFileNotFound => "The server has no such file.",
        ErrorCode.RemoteDiskFull => "The server is out of space.",
        ErrorCode.TftpIllegal or ErrorCode.TftpUnknownId or ErrorCode.RtspSequence => "The two sides fell out of step.",
        ErrorCode.RemoteFileExists => "The file is already on the server.",
        ErrorCode.BadCaFile => "The CA file could not be used. It should hold PEM certificates.",
        ErrorCode.Ssh => "The SSH session failed.",
        ErrorCode.BadCrlFile => "The revocation list could not be used.",
        ErrorCode.PinnedKeyMismatch => "The server's key is not the pinned one. The TLS tab shows its pin.",
        ErrorCode.AuthFailed => "Signing in could not be completed.",
        ErrorCode.ProxyHandshake => "The proxy would not connect you. Check its kind and its login.",
        _ => "The transfer failed.",
    };
}
