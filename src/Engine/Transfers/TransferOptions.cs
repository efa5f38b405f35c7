using System.Threading.Channels;
using Workbench.Engine.Http.Cookies;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Transfers;

/// <summary>What a front end brings to one transfer, apart from the request.</summary>
internal sealed record TransferOptions
{
    public static TransferOptions Default { get; } = new();

    public TransferObserver Observer { get; init; } = TransferObserver.None;

    /// <summary>Keep each hop's bytes in <see cref="Hop.Capture"/>. The result must then be disposed.</summary>
    public bool Capture { get; init; }

    /// <summary>
    /// Awaited before each redirect, retry and auth leg. It returns the request to go on with, or null to stop.
    /// </summary>
    public Func<PendingStep, CancellationToken, Task<Request?>>? Gate { get; init; }

    /// <summary>A jar that outlives the transfer. Without one, cookies are on only when the request turns them on.</summary>
    public CookieJar? Cookies { get; init; }

    /// <summary>What the file name <c>-</c> reads. Without it, such a request fails.</summary>
    public Func<Stream>? StandardInput { get; init; }

    /// <summary>Lines to send during an open conversation, such as a WebSocket. Completing it ends the conversation.</summary>
    public ChannelReader<string>? Messages { get; init; }

    /// <summary>Ask for the resource's modification time, where a protocol needs an extra command for it (-R).</summary>
    public bool WantsFileTime { get; init; }

    /// <summary>Hops that led up to this transfer, such as a token exchange. Numbers and times carry on from them.</summary>
    public IReadOnlyList<Hop> EarlierHops { get; init; } = [];

    /// <summary>
    /// The step that this transfer takes from the last of <see cref="EarlierHops"/>; its first hop gets that reason.
    /// </summary>
    public PendingStep? Resumes { get; init; }
}

/// <summary>A follow-up that is about to go. Hand <paramref name="Request"/> back unchanged to let it.</summary>
internal sealed record PendingStep(HopCause Cause, string Reason, ValueList<HopChange> Changes, Request Request);

/// <summary>How a transfer ended.</summary>
internal sealed record TransferResult : IDisposable
{
    /// <summary>Never empty: even a bad URL is a hop, which carries the error.</summary>
    public required IReadOnlyList<Hop> Hops { get; init; }

    public TransferError? Error { get; init; }
    public DateTimeOffset StartedAt { get; init; }
    public TimeSpan Duration { get; init; }

    /// <summary>The index in <see cref="Hops"/> at which the last attempt began.</summary>
    public int LastAttempt { get; init; }

    /// <summary>The last URL used, with any credentials that it held.</summary>
    public string EffectiveUrl { get; init; } = "";

    /// <summary>The last reply code of the origin, in any protocol; 0 when there was none.</summary>
    public int Status { get; init; }

    /// <summary>Redirects followed in the last attempt.</summary>
    public int Redirects { get; init; }

    public int Retries { get; init; }

    /// <summary>Whether the gate stopped the transfer.</summary>
    public bool Stopped { get; init; }

    /// <summary>Whether -z held the body back.</summary>
    public bool ConditionUnmet { get; init; }

    public DateTimeOffset? FileTime { get; init; }

    /// <summary>The directory that an FTP or SFTP login started in.</summary>
    public string? EntryPath { get; init; }

    public Hop Last => Hops[^1];

    public void Dispose()
    {
        foreach (var hop in Hops)
        {
            hop.Capture?.Dispose();
        }
    }
}
