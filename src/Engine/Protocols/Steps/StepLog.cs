using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Protocols.Steps;

/// <summary>
/// Reports one attempt of a protocol: its steps as hops, their dialogue, and the payload. The two directions of a
/// conversation may call it at once; observers still get their events one at a time.
/// </summary>
/// <param name="protocol">The name that stands where HTTP has its version.</param>
internal sealed class StepLog(TransferContext context, string protocol)
{
    public const int MaxLines = 1000;
    public const int MaxLineLength = 2000;

    private readonly Lock _lock = new();
    private long _dropped;
    private bool _hasBegun;

    public TransferContext Context => context;
    public Request Request => context.Request;
    public ProtocolOptions Options => context.Request.Protocol;
    public Url Url => context.Url;
    public CancellationToken Token => context.Token;

    /// <summary>Begins a step. All but the first go on over the connection of the step before.</summary>
    public void Begin(string name, HopKind kind = HopKind.Step)
    {
        var connection = _hasBegun ? context.Hop.Connection : null;
        var hop = context.BeginHop(kind, name, Url.Public);
        (hop.Connection, hop.ReusedConnection) = (connection, connection is not null);
        (_hasBegun, _dropped) = (true, 0);
    }

    /// <summary>Begins a step on the connection that the last hop made, whoever began that one.</summary>
    public void Continue(string name)
    {
        _hasBegun = true;
        Begin(name);
    }

    /// <summary>Starts --connect-timeout. As in curl it covers the greeting and the login, so dispose it after those.</summary>
    public IDisposable LimitConnecting() => context.Deadlines.Connecting(hasHandshake: true)!;

    public void Sent(string text) => Add(Direction.Sent, text);

    public void Received(string text) => Add(Direction.Received, text);

    /// <summary>A remark for the dialogue and for -v.</summary>
    public void Note(string text)
    {
        lock (_lock)
        {
            context.Info(text);
            Add(Direction.Note, text);
        }
    }

    /// <summary>Records how the step was answered. The code is 0 in a protocol that has none.</summary>
    public void Reply(string text, int code = 0)
    {
        lock (_lock)
        {
            context.Status = code;
            context.Hop.Response = new(protocol, code, Shorten(text));
            context.Observer.OnHopChanged(context.Hop);
        }
    }

    /// <summary>A reply line as -D saves it.</summary>
    public void HeaderLine(ReadOnlySpan<byte> line) => context.HeaderLine(line);

    public void Wire(WireKind kind, ReadOnlySpan<byte> bytes)
    {
        lock (_lock)
        {
            context.Wire(kind, bytes);
            MarkPhase(isSent: kind is WireKind.HeaderSent or WireKind.DataSent);
        }
    }

    /// <summary>Sent bytes that hold a secret. -v prints them, as curl does; the hop keeps only the masked text.</summary>
    public void SecretWire(ReadOnlySpan<byte> bytes, string masked)
    {
        lock (_lock)
        {
            context.Hop.BytesSent += bytes.Length;
            context.Hop.Capture?.WireSent.Append(RawText.Encode(masked));
            if (context.WantsTrace)
            {
                context.Observer.OnWire(WireKind.HeaderSent, bytes);
            }

            MarkPhase(isSent: true);
        }
    }

    /// <summary>Announces the size of a download.</summary>
    public void Expect(long? size)
    {
        CheckSize(size);
        context.Hop.BodyBytesExpected = size;
    }

    /// <summary>Applies --max-filesize.</summary>
    public void CheckSize(long? size)
    {
        if (Request.Limits.MaxFileSize is > 0 and var most && size > most)
        {
            throw new TransferException(ErrorCode.FileTooLarge, "Maximum file size exceeded");
        }
    }

    /// <summary>Hands payload to the output, unless -I holds it back, and waits as long as --limit-rate asks.</summary>
    public ValueTask OutputAsync(ReadOnlySpan<byte> bytes)
    {
        lock (_lock)
        {
            context.Deliver(bytes, isOutput: !Request.HeadOnly);
            return context.CountReceivedAsync(bytes.Length);
        }
    }

    public ValueTask CountSentAsync(ReadOnlySpan<byte> bytes)
    {
        lock (_lock)
        {
            return context.CountSentAsync(bytes);
        }
    }

    private static string Shorten(string text) => text.Length <= MaxLineLength
        ? text
        : text[..(char.IsHighSurrogate(text[MaxLineLength - 1]) ? MaxLineLength - 1 : MaxLineLength)] + "…";

    /// <summary>A step has many commands; its bar shows the first of them and the wait for the first reply.</summary>
    private void MarkPhase(bool isSent)
    {
        var times = context.Hop.Times;
        if (times.FirstByte is null && (!isSent || times.Sent is null))
        {
            context.Reach(isSent ? Phase.Sent : Phase.FirstByte);
        }
    }

    /// <summary>The older half goes when the dialogue is full, so that an endless stream costs the same for each line.</summary>
    private void Add(Direction direction, string text)
    {
        lock (_lock)
        {
            var lines = context.Hop.Dialogue;
            if (lines.Count >= MaxLines)
            {
                const int Half = MaxLines / 2;
                _dropped += _dropped == 0 ? Half : Half - 1;
                var gap = new DialogueLine(Direction.Note, $"{_dropped} earlier lines are not kept", lines[Half - 1].At);
                lines = [gap, .. lines.Span[Half..]];
            }

            context.Hop.Dialogue = lines.Add(new(direction, Shorten(text), context.Elapsed));
            context.Observer.OnHopChanged(context.Hop);
        }
    }
}
