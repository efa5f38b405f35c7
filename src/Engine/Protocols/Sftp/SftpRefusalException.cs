using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Sftp;

/// <summary>The server answered a request with a status that is not success. The session can go on.</summary>
internal sealed class SftpRefusalException(uint status) : Exception(Describe(status))
{
    public const uint EndOfFile = 1;

    public ErrorCode Code => status switch
    {
        2 or 10 => ErrorCode.RemoteFileNotFound,
        3 or 12 => ErrorCode.RemoteAccessDenied,
        11 => ErrorCode.RemoteFileExists,
        14 or 15 => ErrorCode.RemoteDiskFull,
        _ => ErrorCode.Ssh,
    };

    private static string Describe(uint status) => status switch
    {
        2 or 10 => "No such file or directory",
        3 => "Permission denied",
        4 => "Operation failed",
        5 => "Bad message from SFTP server",
        8 => "Operation not supported by SFTP server",
        11 => "File already exists",
        12 => "File is write protected",
        14 => "Disk full",
        15 => "User quota exceeded",
        _ => $"SFTP status {status}",
    };
}
