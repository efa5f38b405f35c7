using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Ssh;

/// <summary>How an SFTP or SCP request names and creates a file.</summary>
internal static class RemoteFile
{
    /// <summary>The URL's path is absolute, except that <c>/~/</c> stands for the home directory.</summary>
    public static string PathOf(StepLog log, string home) => Expand(CommandText.FromUrl(log.Url.Path), home);

    public static string Expand(string path, string home) =>
        path == "/~" || path.StartsWith("/~/", StringComparison.Ordinal)
            ? $"{home.TrimEnd('/')}/{path[Math.Min(3, path.Length)..]}"
            : path;

    public static uint ModeOf(StepLog log) => ParseMode(log.Options.CreateFileMode ?? "644")
        ?? throw new TransferException(ErrorCode.BadUsage, "--create-file-mode takes an octal number such as 0600");

    public static uint? ParseMode(string octal) =>
        octal.Length is > 0 and <= 6 && !octal.AsSpan().ContainsAnyExceptInRange('0', '7') ? Convert.ToUInt32(octal, 8) : null;
}
