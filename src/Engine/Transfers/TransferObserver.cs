namespace Workbench.Engine.Transfers;

/// <summary>
/// A view of a running transfer. Events arrive one at a time on the transfer's own thread, and spans are valid only during
/// the call. Throwing a <see cref="TransferException"/> fails the transfer with that error.
/// </summary>
internal class TransferObserver
{
    public static TransferObserver None { get; } = new();

    /// <summary>
    /// Whether <see cref="OnInfo"/> and <see cref="OnWire"/> are wanted. Their text is not even built otherwise.
    /// </summary>
    public virtual bool WantsTrace => false;

    public virtual void OnHopStarted(Hop hop) { }

    /// <summary>A phase ended, bytes moved, or a dialogue grew. This can be very frequent.</summary>
    public virtual void OnHopChanged(Hop hop) { }

    public virtual void OnHopEnded(Hop hop) { }

    /// <summary>One raw response line with its ending, as -i and -D write it: 1xx, CONNECT replies and trailers too.</summary>
    public virtual void OnHeaderLine(Hop hop, ReadOnlySpan<byte> line) { }

    /// <summary>Bytes that curl would write to its output. The bodies of redirects and auth legs are left out.</summary>
    public virtual void OnOutput(Hop hop, ReadOnlySpan<byte> bytes) { }

    /// <summary>An attempt failed and the wait before the next begins. Output so far belongs to the failed attempt.</summary>
    public virtual void OnRetry(RetryNotice notice) { }

    /// <summary>A line that -v prints after an asterisk.</summary>
    public virtual void OnInfo(string text) { }

    public virtual void OnWire(WireKind kind, ReadOnlySpan<byte> bytes) { }
}

internal enum WireKind { HeaderSent, DataSent, HeaderReceived, DataReceived }

/// <param name="Reason">For the timeline, such as <c>retry 1 of 3 after 1 s (Retry-After)</c>.</param>
/// <param name="Problem">For curl's warning, such as <c>: HTTP error</c>.</param>
/// <param name="Left">Retries left, counting this one.</param>
/// <param name="Start">When the wait began, counted from the start of the transfer.</param>
internal sealed record RetryNotice(string Reason, string Problem, int Left, TimeSpan Start, TimeSpan Delay, TransferError? Error);
