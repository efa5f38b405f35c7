using Workbench.Engine.Requests;

namespace Workbench.Engine.Transfers;

/// <summary>The engine's entry point. Its transfers, which may run at once, share connections, cookies, HSTS and Alt-Svc.</summary>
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

    public int NextConnectionId() => Interlocked.Increment(ref _connections) - 1;

    /// <summary>Runs a transfer to its end. Failure and cancellation are results, not exceptions.</summary>
    public Task<TransferResult> RunAsync(Request request, TransferOptions? options = null, CancellationToken token = default) =>
        throw new NotSupportedException($"{Time}");

    /// <summary>Closes the connections and writes the cookie, HSTS and Alt-Svc files that requests named.</summary>
    public void Dispose()
    {
    }
}
