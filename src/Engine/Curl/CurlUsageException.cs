using Workbench.Engine.Transfers;

namespace Workbench.Engine.Curl;

/// <summary>A command line that cannot be run. The message is what curl prints after <c>curl: </c>.</summary>
internal sealed class CurlUsageException(string message, ErrorCode code = ErrorCode.BadUsage) : Exception(message)
{
    public ErrorCode Code { get; } = code;

    /// <summary>What is wrong in more words, where the message alone does not say.</summary>
    public string? Detail { get; init; }

    /// <summary>The message and its detail, for a front end that has one line to show them in.</summary>
    public string Explanation => Detail is null ? Message : $"{Message}: {Detail}";

    /// <summary>Whether going on without the option would be unsafe, so that even a config file must stop at it.</summary>
    public bool IsFatal { get; init; }

    /// <summary>Whether curl reports it as it does a failed transfer: with its code in the message, and muted by -s.</summary>
    public bool IsTransferError { get; init; }

    public static CurlUsageException BadUse(string? detail = null) => new("is badly used here") { Detail = detail };

    public static CurlUsageException Unreadable(string detail) =>
        new("error encountered when reading a file", ErrorCode.ReadFailed) { Detail = detail };

    public CurlUsageException For(string option) =>
        new($"option {option}: {Message}", Code) { Detail = Detail, IsFatal = IsFatal };
}
