namespace Workbench.Engine.Protocols;

/// <summary>Finds the protocol of a URL scheme. Nothing is created until its scheme is used, so HTTP pays for none.</summary>
internal static class ProtocolTable
{
    public static IProtocol? Find(string scheme) => scheme switch
    {
        "dict" => new Dict.DictProtocol(),
        "ftp" or "ftps" => new Ftp.FtpProtocol(),
        "gopher" or "gophers" => new Gopher.GopherProtocol(),
        "imap" or "imaps" => new Imap.ImapProtocol(),
        "ldap" or "ldaps" => new Ldap.LdapProtocol(),
        "mqtt" => new Mqtt.MqttProtocol(),
        "pop3" or "pop3s" => new Pop3.Pop3Protocol(),
        "rtsp" => new Rtsp.RtspProtocol(),
        "scp" => new Scp.ScpProtocol(),
        "sftp" => new Sftp.SftpProtocol(),
        "smtp" or "smtps" => new Smtp.SmtpProtocol(),
        "telnet" => new Telnet.TelnetProtocol(),
        "tftp" => new Tftp.TftpProtocol(),
        "ws" or "wss" => new WebSockets.WebSocketProtocol(),
        _ => null,
    };
}
