namespace Workbench.App.Cli;

/// <summary>The exit codes of every command but <c>curl</c> and <c>trace</c>, which have curl's.</summary>
internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>A check or a transfer failed, or a run drifted from its baseline.</summary>
    public const int Failed = 1;

    /// <summary>The command could not do its work: bad usage, or a file or store that cannot be used.</summary>
    public const int BadUsage = 2;

    /// <summary>A fault in Workbench itself (EX_SOFTWARE).</summary>
    public const int InternalError = 70;

    public const int Interrupted = 130;
}
