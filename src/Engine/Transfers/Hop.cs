using System.Text.Json.Serialization;
using Workbench.Engine.Connections;
using Workbench.Engine.Requests;

namespace Workbench.Engine.Transfers;

/// <summary>
/// One exchange on the wire. The engine fills it in as the exchange goes, only ever replacing whole immutable values, so a
/// view on another thread may read it at any time.
/// </summary>
internal sealed class Hop
{
    /// <summary>Counted from 1.</summary>
    public int Number { get; set; }

    public HopKind Kind { get; set; }
    public HopCause Cause { get; set; }

    /// <summary>Why this hop happened, in the words of the policy that decided it. Null on the first.</summary>
    public string? Reason { get; set; }

    /// <summary>What differs from the request before.</summary>
    public ValueList<HopChange> Changes { get; set; }

    /// <summary>How long the transfer waited before this hop.</summary>
    public TimeSpan Delay { get; set; }

    /// <summary>The HTTP method, or the name of a step such as LOGIN.</summary>
    public string Method { get; set; } = "";

    /// <summary>Never holds a user name or password.</summary>
    public string Url { get; set; } = "";

    /// <summary>A request that would repeat this hop on its own.</summary>
    public Request? Request { get; set; }

    public RequestHead? Sent { get; set; }

    /// <summary>The 1xx responses.</summary>
    public ValueList<ResponseHead> Interim { get; set; }

    /// <summary>For a step of another protocol: its last reply code and text.</summary>
    public ResponseHead? Response { get; set; }

    public ValueList<Field> Trailers { get; set; }

    /// <summary>Where a redirect points, resolved, whether or not it was followed.</summary>
    public string? Location { get; set; }

    public ConnectionInfo? Connection { get; set; }
    public bool ReusedConnection { get; set; }
    public HopTimes Times { get; set; } = new();

    /// <summary>Headers, framing and body, before TLS.</summary>
    public long BytesSent { get; set; }

    public long BytesReceived { get; set; }
    public long BodyBytesSent { get; set; }

    /// <summary>Before content codings are undone.</summary>
    public long BodyBytesReceived { get; set; }

    public long? BodyBytesToSend { get; set; }
    public long? BodyBytesExpected { get; set; }
    public ValueList<CookieEvent> Cookies { get; set; }

    /// <summary>Facts met on the way that diagnosis needs.</summary>
    public ValueList<HopNote> Notes { get; set; }

    /// <summary>Commands, replies and messages of a protocol other than HTTP, with secrets masked.</summary>
    public ValueList<DialogueLine> Dialogue { get; set; }

    public TransferError? Error { get; set; }

    /// <summary>The bytes themselves, when the transfer was asked to keep them.</summary>
    [JsonIgnore]
    public HopCapture? Capture { get; set; }

    public int Status => Response?.Status ?? 0;
    public bool IsFinished => Times.End is not null;

    public Hop Copy() => (Hop)MemberwiseClone();
}

internal enum HopKind { Http, Tunnel, Step }

internal enum HopCause
{
    First,
    Redirect,
    Retry,
    Auth,
    ProxyAuth,

    /// <summary>The hop before only made way for this one: a tunnel, a token, or an earlier step of a dialogue.</summary>
    Continuation,

    /// <summary>The same request again, after a dead connection or a refused expectation.</summary>
    Resend,
}

internal sealed record HopChange(ChangeKind Kind, string Text);

internal enum ChangeKind
{
    Method, Origin, Downgrade, CredentialsDropped, CookiesDropped, CredentialsAdded, CookieSet, Upgrade, Edited,
}

internal sealed record HopNote(NoteKind Kind, string Text);

internal enum NoteKind { NoNetrcEntry, NetrcReadableByOthers, RetriesUsedUp, MissingIntermediate, Other }

/// <param name="Reason">Why the cookie was rejected.</param>
internal sealed record CookieEvent(
    CookieAction Action, string Name, string Value = "", string? Scope = null, string? Reason = null);

internal enum CookieAction { Sent, Set, Removed, Rejected }

internal sealed record DialogueLine(Direction Direction, string Text, TimeSpan At = default);

internal enum Direction { Sent, Received, Note }

/// <summary>When each phase ended, counted from the start of the transfer. Null: not reached, or not needed.</summary>
internal sealed record HopTimes
{
    public TimeSpan Start { get; init; }
    public TimeSpan? Resolved { get; init; }
    public TimeSpan? Connected { get; init; }
    public TimeSpan? Secured { get; init; }
    public TimeSpan? Sent { get; init; }
    public TimeSpan? FirstByte { get; init; }
    public TimeSpan? End { get; init; }
}

/// <param name="Version">Such as <c>HTTP/1.1</c>.</param>
internal sealed record RequestHead(string Method, string Target, string Version, ValueList<Field> Headers = default)
{
    public string? Header(string name) => Headers.ValueOf(name);
}

internal sealed record ResponseHead(string Version = "", int Status = 0, string Reason = "", ValueList<Field> Headers = default)
{
    public string? Header(string name) => Headers.ValueOf(name);
}
