namespace Workbench.Engine.Protocols.Telnet;

/// <summary>Takes TELNET's commands out of what a server sends, and works out our answers to them (RFC 854, 855).</summary>
/// <param name="note">Told of each command, in words.</param>
internal sealed class TelnetDecoder(Dictionary<TelnetOption, byte[]> values, Action<string> note)
{
    public const byte Escape = 255;

    private const byte Is = 0;
    private const byte Send = 1;

    /// <summary>What each side has offered or agreed to turn on. Answering only changes avoids loops (RFC 1143).</summary>
    private readonly HashSet<TelnetOption> _ours = [];

    private readonly HashSet<TelnetOption> _theirs = [];
    private readonly List<byte> _request = [];
    private State _state;
    private Command _verb;
    private bool _hasOffered;

    private enum State { Text, AfterReturn, Command, Option, Request, RequestEscape }

    private enum Command : byte { End = 240, Begin = 250, Will, Wont, Do, Dont }

    public void Decode(ReadOnlySpan<byte> bytes, List<byte> text, List<byte> answer)
    {
        foreach (var value in bytes)
        {
            _state = (_state, value) switch
            {
                (State.AfterReturn, 0) => State.Text,
                (State.Text or State.AfterReturn, Escape) => State.Command,
                (State.Text or State.AfterReturn, _) or (State.Command, Escape) => Keep(value, text),
                (State.Command, _) => BeginCommand((Command)value),
                (State.Option, _) => Negotiate((TelnetOption)value, answer),
                (State.Request, Escape) => State.RequestEscape,
                (State.RequestEscape, not Escape) => AnswerRequest(answer),
                _ => ContinueRequest(value),
            };
        }
    }

    private static State Keep(byte value, List<byte> text)
    {
        text.Add(value);
        return value == '\r' ? State.AfterReturn : State.Text;
    }

    private State BeginCommand(Command command)
    {
        _verb = command;
        _request.Clear();
        return command switch { Command.Begin => State.Request, >= Command.Will => State.Option, _ => State.Text };
    }

    /// <summary>The first two bytes say all that we act on.</summary>
    private State ContinueRequest(byte value)
    {
        if (_request.Count < 2)
        {
            _request.Add(value);
        }

        return State.Request;
    }

    private State AnswerRequest(List<byte> answer)
    {
        if (_request is [var option, Send] && values.TryGetValue((TelnetOption)option, out var value))
        {
            note($"SENT {(TelnetOption)option}");
            answer.AddRange([Escape, (byte)Command.Begin, option, Is, .. value, Escape, (byte)Command.End]);
        }

        return State.Text;
    }

    private State Negotiate(TelnetOption option, List<byte> answer)
    {
        note($"RCVD {_verb.ToString().ToUpperInvariant()} {option}");
        var aboutUs = _verb is Command.Do or Command.Dont;
        var (enabled, yes, no) = aboutUs ? (_ours, Command.Will, Command.Wont) : (_theirs, Command.Do, Command.Dont);
        var asksOn = _verb is Command.Do or Command.Will;
        var isWelcome = option is TelnetOption.Binary or TelnetOption.SuppressGoAhead
            || (aboutUs ? values.ContainsKey(option) : option == TelnetOption.Echo);
        if (asksOn ? !isWelcome || enabled.Add(option) : enabled.Remove(option))
        {
            Say(asksOn && isWelcome ? yes : no, option, answer);
        }

        // We offer nothing until the server shows that it speaks TELNET, so that any plain text service can be talked to.
        if (!_hasOffered)
        {
            _hasOffered = true;
            foreach (var offer in values.Keys.Where(offer => offer != option && _ours.Add(offer)))
            {
                Say(Command.Will, offer, answer);
            }
        }

        return State.Text;
    }

    private void Say(Command verb, TelnetOption option, List<byte> answer)
    {
        note($"SENT {verb.ToString().ToUpperInvariant()} {option}");
        answer.AddRange([Escape, (byte)verb, (byte)option]);
    }
}
