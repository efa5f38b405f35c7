using Workbench.Engine.Connections;
using Workbench.Engine.Http;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Transfers;

/// <summary>
/// The engine's entry point. Its transfers, which may run at once, share connections, cookies, HSTS and Alt-Svc.
/// </summary>
internal sealed class TransferSession : IDisposable
{
    private int _connections;

    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>Reads an environment variable: proxies, HOME, CA bundles.</summary>
    public Func<string, string?> GetVariable { get; init; } = Environment.GetEnvironmentVariable;

    /// <summary>Wait for sockets on the calling thread, which is faster for a process that runs one transfer at a time.</summary>
    public bool Blocking { get; init; }

    /// <summary>Where a cookie jar named <c>-</c> is written.</summary>
    public Func<Stream>? StandardOutput { get; init; }

    /// <summary>Told when a cookie, HSTS or Alt-Svc file cannot be written. That fails no transfer.</summary>
    public Action<string>? Warn { get; init; }

    public ConnectionPool Pool { get; } = new();
    public SessionFiles Files { get; } = new();

    public int NextConnectionId() => Interlocked.Increment(ref _connections) - 1;

    /// <summary>Runs a transfer to its end. Failure and cancellation are results, not exceptions.</summary>
    public Task<TransferResult> RunAsync(Request request, TransferOptions? options = null, CancellationToken token = default) =>
        new Transfer(new(this, request, options ?? TransferOptions.Default), token).RunAsync();

    public void Dispose() => Pool.Dispose();
}
