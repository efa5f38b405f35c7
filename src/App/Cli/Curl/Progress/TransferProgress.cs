using System.Diagnostics;
using Workbench.Engine.Transfers;

namespace Workbench.App.Cli.Curl.Progress;

/// <summary>The figures of one transfer, which are those of its latest hop.</summary>
internal sealed class TransferProgress(ProgressDisplay display, long resumedAt)
{
    private Hop? _hop;
    private long _started;

    public long ResumedAt { get; } = resumedAt;

    /// <summary>False until an attempt reaches the network, so that a bad URL gets its error and no meter.</summary>
    public bool IsShown { get; private set; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_started);
    public long Received => _hop?.BodyBytesReceived ?? 0;
    public long Sent => _hop?.BodyBytesSent ?? 0;
    public long? ToReceive => _hop?.BodyBytesExpected;
    public long? ToSend => _hop?.BodyBytesToSend;

    public void Follow(Hop hop)
    {
        if (IsShown && hop.Cause is HopCause.Redirect or HopCause.Auth or HopCause.ProxyAuth)
        {
            display.Show(this, ProgressMoment.Break);
        }

        _started = IsShown ? _started : Stopwatch.GetTimestamp();
        _hop = hop;
    }

    public void Touch()
    {
        if (!IsShown)
        {
            IsShown = true;
            display.Show(this, ProgressMoment.Start);
        }
    }

    public void EndAttempt()
    {
        var wasShown = IsShown;
        IsShown = false;
        if (wasShown)
        {
            display.Show(this, ProgressMoment.Break);
        }
    }

    public void End() => display.Show(this, ProgressMoment.End);
}
