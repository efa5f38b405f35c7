using System.Buffers;

namespace Workbench.App.Tui.Viewer.Formats;

internal enum MarkupKind { Text, Open, Close, SelfClosed, Declaration, Comment, CharacterData }

/// <summary>The piece of XML or HTML at the start of some bytes.</summary>
internal readonly ref struct MarkupToken
{
    private static readonly SearchValues<byte> NameEnds = SearchValues.Create(" \t\r\n/>"u8);

    public MarkupToken(ReadOnlySpan<byte> input)
    {
        Kind = input switch
        {
            _ when input.StartsWith("<!--"u8) => MarkupKind.Comment,
            _ when input.StartsWith("<![CDATA["u8) => MarkupKind.CharacterData,
            [(byte)'<', (byte)'!' or (byte)'?', ..] => MarkupKind.Declaration,
            [(byte)'<', (byte)'/', ..] => MarkupKind.Close,
            [(byte)'<', var first, ..] when char.IsAsciiLetter((char)first) || first is (byte)'_' or >= 0x80 => MarkupKind.Open,
            _ => MarkupKind.Text,
        };
        var length = Kind switch
        {
            MarkupKind.Text => input[1..].IndexOf((byte)'<') is >= 0 and var count ? count + 1 : -1,
            MarkupKind.Comment => Through(input, "-->"u8),
            MarkupKind.CharacterData => Through(input, "]]>"u8),
            _ => TagLength(input),
        };
        IsWhole = length >= 0;
        Bytes = IsWhole ? input[..length] : input;
        if (Kind is MarkupKind.Open or MarkupKind.Close)
        {
            Name = Bytes[(Kind == MarkupKind.Open ? 1 : 2)..];
            Name = Name.IndexOfAny(NameEnds) is >= 0 and var end ? Name[..end] : Name;
            Kind = Kind == MarkupKind.Open && Bytes.EndsWith("/>"u8) ? MarkupKind.SelfClosed : Kind;
        }
    }

    public MarkupKind Kind { get; }
    public ReadOnlySpan<byte> Bytes { get; }
    public ReadOnlySpan<byte> Name { get; }

    /// <summary>False when the bytes ran out before its end.</summary>
    public bool IsWhole { get; }

    /// <summary>The same for a name in any case.</summary>
    public static int Hash(ReadOnlySpan<byte> name)
    {
        var hash = default(HashCode);
        foreach (var value in name)
        {
            hash.Add(value | 0x20);
        }

        return hash.ToHashCode();
    }

    private static int Through(ReadOnlySpan<byte> input, ReadOnlySpan<byte> end) =>
        input.IndexOf(end) is >= 0 and var at ? at + end.Length : -1;

    /// <summary>A &gt; inside a quoted value does not end the tag.</summary>
    private static int TagLength(ReadOnlySpan<byte> input)
    {
        for (var at = 1; at < input.Length; at++)
        {
            if (input[at] == '>')
            {
                return at + 1;
            }

            if (input[at] is (byte)'"' or (byte)'\'' && input[at - 1] == '=')
            {
                at += input[(at + 1)..].IndexOf(input[at]) + 1;
            }
        }

        return -1;
    }
}
