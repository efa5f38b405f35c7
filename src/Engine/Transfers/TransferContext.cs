using System.Runtime.CompilerServices;
using Workbench.Engine.Auth;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Transfers;

/// <summary>One running transfer as connections and protocols see it: what to do, and where to report what happened.</summary>
internal sealed class TransferContext
{
    // An upload runs beside the reading of its response. The lock keeps their events one at a time.
    private readonly Lock _events = new();
    private readonly List<Hop> _hops;
    private readonly long _started;
    private TimeSpan _offset;
    private PendingHop _next = new(HopCause.First);

    public TransferContext(TransferSession session, Request request, TransferOptions options)
    {
        (Session, Request, Options, Observer) = (session, request, options, options.Observer);
        _started = session.Time.GetTimestamp();
        _hops = [.. options.EarlierHops];
        if (_hops.Count > 0)
        {
            _offset = _hops[^1].Times.End ?? default;
            _next = options.Resumes is { } step ? new(step.Cause, step.Reason, step.Changes) : PendingHop.Continuation;
        }
    }

    public TransferSession Session { get; }
    public TransferOptions Options { get; }
    public TransferObserver Observer { get; }

    /// <summary>The request in effect, after redirects and edits.</summary>
    public Request Request { get; set; }

    /// <summary>Unset only while the first URL has not been parsed.</summary>
    public Url Url { get; set; } = null!;

    public Chain Chain { get; set; } = null!;
    public Deadlines Deadlines { get; set; } = null!;

    /// <summary>Who signs in at <see cref="Url"/>: from the request, the URL or netrc.</summary>
    public Credentials? Credentials { get; set; }

    /// <summary>Fires on cancellation and on every time limit. Let the exception pass: the loop names the cause.</summary>
    public CancellationToken Token => Deadlines.Token;

    public IReadOnlyList<Hop> Hops => _hops;

    /// <summary>The hop begun last.</summary>
    public Hop Hop => _hops[^1];

    public bool HasOpenHop => _hops.Count > 0 && !Hop.IsFinished;
    public bool HasAnnouncement => _next.Reason is not null;
    public TimeSpan Elapsed => _offset + Session.Time.GetElapsedTime(_started);
    public bool WantsTrace => Observer.WantsTrace;

    /// <summary>The origin's last reply code.</summary>
    public int Status { get; set; }

    public bool ConditionUnmet { get; set; }
    public DateTimeOffset? FileTime { get; set; }
    public string? EntryPath { get; set; }

    /// <summary>Takes the time since then off the clock, so that a pause in step mode does not stretch the waterfall.</summary>
    public void Rewind(TimeSpan elapsed) => _offset -= Elapsed - elapsed;

    /// <summary>Says why the next hop happens.</summary>
    public void Announce(HopCause cause, string? reason, ValueList<HopChange> changes = default, TimeSpan delay = default) =>
        _next = new(cause, reason, changes, delay) { Notes = _next.Notes };

    /// <summary>Adds a fact to the open hop, or to the next one when none is open.</summary>
    public void Note(NoteKind kind, string text)
    {
        if (HasOpenHop)
        {
            Hop.Notes = Hop.Notes.Add(new(kind, text));
        }
        else
        {
            _next = _next with { Notes = _next.Notes.Add(new(kind, text)) };
        }
    }

    /// <summary>Ends the open hop, if there is one, and begins the next.</summary>
    public Hop BeginHop(HopKind kind, string method, string url)
    {
        EndHop();
        var hop = new Hop
        {
            Number = _hops.Count + 1,
            Kind = kind,
            Cause = _next.Cause,
            Reason = _next.Reason,
            Changes = _next.Changes,
            Delay = _next.Delay,
            Notes = _next.Notes,
            Method = method,
            Url = url,
            Request = Request,
            Times = new() { Start = Elapsed },
            Capture = Options.Capture ? new() : null,
        };
        _next = PendingHop.Continuation;
        _hops.Add(hop);
        Observer.OnHopStarted(hop);
        return hop;
    }

    public void EndHop()
    {
        if (HasOpenHop)
        {
            Hop.Times = Hop.Times with { End = Elapsed };
            Observer.OnHopEnded(Hop);
        }
    }

    /// <summary>Records that a phase of the open hop has ended.</summary>
    public void Reach(Phase phase)
    {
        using var turn = _events.EnterScope();
        var (times, now) = (Hop.Times, Elapsed);
        Hop.Times = phase switch
        {
            Phase.Resolved => times with { Resolved = now },
            Phase.Connected => times with { Connected = now },
            Phase.Secured => times with { Secured = now },
            Phase.Sent => times with { Sent = now },
            _ => times with { FirstByte = times.FirstByte ?? now },
        };
        Observer.OnHopChanged(Hop);
    }

    public void Info(string text)
    {
        if (WantsTrace)
        {
            using var turn = _events.EnterScope();
            Observer.OnInfo(text);
        }
    }

    public void Info([InterpolatedStringHandlerArgument("")] ref TraceText text)
    {
        if (WantsTrace)
        {
            Info(text.Finish());
        }
    }

    /// <summary>Counts, keeps and traces bytes that crossed the wire.</summary>
    public void Wire(WireKind kind, ReadOnlySpan<byte> bytes)
    {
        var hop = Hop;
        if (kind is WireKind.HeaderSent or WireKind.DataSent)
        {
            hop.BytesSent += bytes.Length;
            hop.Capture?.WireSent.Append(bytes);
        }
        else
        {
            hop.BytesReceived += bytes.Length;
            hop.Capture?.WireReceived.Append(bytes);
        }

        if (WantsTrace)
        {
            using var turn = _events.EnterScope();
            Observer.OnWire(kind, bytes);
        }
    }

    /// <summary>Hands over one raw response line, for -i and -D.</summary>
    public void HeaderLine(ReadOnlySpan<byte> line)
    {
        using var turn = _events.EnterScope();
        Observer.OnHeaderLine(Hop, line);
    }

    /// <summary>Hands over decoded body bytes. Those that are not output, such as a redirect's, are only captured.</summary>
    public void Deliver(ReadOnlySpan<byte> bytes, bool isOutput = true)
    {
        if (Hop.Capture is { } capture)
        {
            capture.Body.Append(bytes);
            if (capture.Body.IsTruncated)
            {
                throw new TransferException(
                    ErrorCode.FileTooLarge, "The body is over 1 GiB; download it with workbench curl -o FILE");
            }
        }

        if (isOutput && !bytes.IsEmpty)
        {
            using var turn = _events.EnterScope();
            Observer.OnOutput(Hop, bytes);
        }
    }

    /// <summary>Counts body bytes received, and waits as long as --limit-rate asks.</summary>
    public ValueTask CountReceivedAsync(int count)
    {
        Hop.BodyBytesReceived += count;
        return PaceAsync(Hop.BodyBytesReceived);
    }

    /// <summary>Counts and keeps body bytes sent, and waits as long as --limit-rate asks.</summary>
    public ValueTask CountSentAsync(ReadOnlySpan<byte> bytes)
    {
        Hop.BodyBytesSent += bytes.Length;
        Hop.Capture?.SentBody.Append(bytes);
        return PaceAsync(Hop.BodyBytesSent);
    }

    /// <summary>How much to move at once, so that a limited transfer flows evenly.</summary>
    public int PacedSize(int most) =>
        Request.Limits.BytesPerSecond is > 0 and var rate ? (int)Math.Clamp(rate / 10, 1, most) : most;

    private ValueTask PaceAsync(long moved)
    {
        lock (_events)
        {
            Observer.OnHopChanged(Hop);
        }

        Token.ThrowIfCancellationRequested();
        if (Request.Limits.BytesPerSecond is not (> 0 and var rate))
        {
            return default;
        }

        var ahead = Hop.Times.Start + TimeSpan.FromSeconds((double)moved / rate) - Elapsed;
        return ahead > TimeSpan.Zero ? new(Task.Delay(ahead, Session.Time, Token)) : default;
    }

    private sealed record PendingHop(
        HopCause Cause, string? Reason = null, ValueList<HopChange> Changes = default, TimeSpan Delay = default)
    {
        public static PendingHop Continuation { get; } = new(HopCause.Continuation);

        public ValueList<HopNote> Notes { get; init; }
    }
}

internal enum Phase { Resolved, Connected, Secured, Sent, FirstByte }

/// <summary>An interpolated string that is built only when someone reads the trace.</summary>
[InterpolatedStringHandler]
internal ref struct TraceText
{
    private DefaultInterpolatedStringHandler _text;

    public TraceText(int literalLength, int formattedCount, TransferContext context, out bool wanted)
    {
        wanted = context.WantsTrace;
        _text = wanted ? new(literalLength, formattedCount) : default;
    }

    public void AppendLiteral(string value) => _text.AppendLiteral(value);

    public void AppendFormatted<T>(T value, string? format = null) => _text.AppendFormatted(value, format);

    public string Finish() => _text.ToStringAndClear();
}
