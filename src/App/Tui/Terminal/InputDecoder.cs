using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using Terminal.Gui.Drivers;
using Terminal.Gui.Input;

namespace Workbench.App.Tui.Terminal;

/// <summary>
/// Cuts a terminal's bytes into keys, mouse reports and pastes. Terminal.Gui's own parser takes Esc and whatever follows it
/// for one key, which loses keys that a slow link delivers together.
/// </summary>
/// <param name="press">Delivers a key, and says whether anything took it.</param>
internal sealed class InputDecoder(Func<Key, bool> press, Action<Mouse> point, Action<string> paste)
{
    private const byte Escape = 0x1B;
    private const int LongestSequence = 64;

    private readonly Lazy<AnsiMouseParser> _mouse = new(() => new());
    private readonly List<byte> _held = [];

    public bool IsPasting { get; private set; }

    /// <summary>
    /// How many milliseconds to wait for the rest of what has begun before <see cref="Flush"/>. Null if nothing has.
    /// </summary>
    public int? Patience => Held switch
    {
        _ when IsPasting => 5000,
        [] => null,
        [Escape] or [Escape, (byte)'O'] => 25,
        _ => 500,
    };

    private ReadOnlySpan<byte> Held => CollectionsMarshal.AsSpan(_held);

    public void Feed(ReadOnlySpan<byte> bytes)
    {
        foreach (var next in bytes)
        {
            if (!IsPasting && !Continues(next))
            {
                Flush();
            }

            _held.Add(next);
            if (IsComplete())
            {
                Flush();
            }
        }
    }

    /// <summary>Delivers what is held as it stands. This is how a lone Esc becomes a key.</summary>
    public void Flush()
    {
        var text = Encoding.UTF8.GetString(Held);
        _held.Clear();
        if (IsPasting)
        {
            IsPasting = false;
            paste(text.EndsWith("\e[201~", StringComparison.Ordinal) ? text[..^6] : text);
        }
        else if (text is ['\e', _, _, ..])
        {
            DeliverSequence(text);
        }
        else if (text is ['\e', var second])
        {
            // Alt and a key, or Esc and then that key: the bytes are the same. It was Alt if anything answers to it.
            if (!press(KeySequences.KeyOf(new Rune(second)).WithAlt))
            {
                press(Key.Esc);
                press(KeySequences.KeyOf(new Rune(second)));
            }
        }
        else if (text is [not '\uFFFD', ..])
        {
            press(KeySequences.KeyOf(Rune.GetRuneAt(text, 0)));
        }
    }

    private bool Continues(byte next) => Held switch
    {
        [] => true,
        [Escape] => next is >= 0x20 and <= 0x7F,
        [Escape, ..] => next is >= 0x20 and < 0x7F && _held.Count < LongestSequence,
        _ => next is >= 0x80 and < 0xC0,
    };

    private bool IsComplete() => Held switch
    {
        _ when IsPasting => Held.EndsWith("\e[201~"u8),
        [Escape] or [Escape, (byte)'[' or (byte)'O'] or [Escape, (byte)'[', (byte)'['] => false,
        [Escape, _] => true,
        [Escape, .., var last] => last >= 0x40,
        _ => Rune.DecodeFromUtf8(Held, out _, out _) != OperationStatus.NeedMoreData,
    };

    private void DeliverSequence(string sequence)
    {
        if (sequence == "\e[200~")
        {
            IsPasting = true;
        }
        else if (sequence[2] == '<')
        {
            // The parser throws on a number that overflows.
            if (sequence.Split(';').All(part => part.Length < 10) && _mouse.Value.ProcessMouseInput(sequence) is { } mouse)
            {
                point(mouse);
            }
        }
        else if (KeySequences.KeyOf(sequence) is { } key)
        {
            press(key);
        }
    }
}
