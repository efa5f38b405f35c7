namespace Workbench.Storage.Database;

/// <summary>
/// The one exception that the store throws. Its message names the cause and the way out, and nothing was changed.
/// </summary>
internal sealed class StoreException(StoreFault fault, string message, Exception? cause = null) : Exception(message, cause)
{
    public StoreFault Fault { get; } = fault;
}

internal enum StoreFault
{
    /// <summary>The disk is full, permission is missing, or another process keeps the lock.</summary>
    Unavailable,

    /// <summary>The file has been set aside, and the next operation finds an empty store.</summary>
    Damaged,

    /// <summary>A later release wrote the store.</summary>
    TooNew,

    /// <summary>Someone else saved the item after it was loaded.</summary>
    Conflict,

    /// <summary>There is no such item, perhaps because someone else deleted it.</summary>
    NotFound,

    /// <summary>What was asked makes no sense, such as moving a folder into itself.</summary>
    Refused,
}
