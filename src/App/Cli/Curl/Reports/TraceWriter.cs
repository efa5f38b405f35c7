using System.Globalization;
using System.Text;
using Workbench.App.Posix;
using Workbench.Engine.Curl;
using Workbench.Engine.Requests;
using Workbench.Engine.Text;
using Workbench.Engine.Transfers;

namespace Workbench.App.Cli.Curl.Reports;

/// <summary>-v, --trace and --trace-ascii.</summary>
internal sealed class TraceWriter(Descriptor target, TraceStyle style, bool showsTime) : IDisposable
{
    private readonly Lock _lock = new();

    /// <summary>-v mentions a run of body data once, however many pieces it comes in.</summary>
    private bool _isInData;

    public static TraceWriter? For(ValueList<CommandOption> options, CurlConsole console)
    {
        var style = options.Has("trace") ? TraceStyle.Hex : options.Has("trace-ascii") ? TraceStyle.Text : TraceStyle.Verbose;
        var path = options.ValueOf("trace") ?? options.ValueOf("trace-ascii") ?? (options.Has("verbose") ? "%" : null);
        return path is null ? null : new(Open(path, console), style, options.Has("trace-time"));
    }

    public void Info(string text) => Print($"{Time()}{(style == TraceStyle.Verbose ? "* " : "== Info: ")}{text}\n");

    /// <param name="isOnTerminal">Whether the body itself is shown there, so that -v need not mention it.</param>
    public void Wire(WireKind kind, ReadOnlySpan<byte> bytes, bool isOnTerminal)
    {
        var isSent = kind is WireKind.HeaderSent or WireKind.DataSent;
        var isHeader = kind is WireKind.HeaderSent or WireKind.HeaderReceived;
        if (style != TraceStyle.Verbose)
        {
            var title = $"{(isSent ? "=> Send" : "<= Recv")} {(isHeader ? "header" : "data")}";
            Print($"{Time()}{title}, {bytes.Length} bytes (0x{bytes.Length:x})\n{Dump(bytes, style == TraceStyle.Hex)}");
        }
        else if (isHeader)
        {
            var (prefix, text) = (Time() + (isSent ? "> " : "< "), RawText.Decode(bytes));
            Print($"{prefix}{(text.EndsWith('\n') ? text[..^1] : text).Replace("\n", "\n" + prefix)}\n");
        }
        else if (!_isInData && !isOnTerminal)
        {
            Print($"{Time()}{(isSent ? '}' : '{')} [{bytes.Length} bytes data]\n", isData: true);
        }
    }

    public void Dispose() => target.Dispose();

    /// <summary>Rows of 16 bytes in hex and text, or of up to 64 in text alone, where CRLF also ends a row.</summary>
    public static string Dump(ReadOnlySpan<byte> bytes, bool withHex)
    {
        var (text, width) = (new StringBuilder(), withHex ? 16 : 64);
        for (var at = 0; at < bytes.Length;)
        {
            var rest = bytes[at..];
            var lineEnd = withHex ? -1 : rest[..Math.Min(rest.Length, width + 2)].IndexOf("\r\n"u8);
            var row = rest[..(lineEnd >= 0 ? lineEnd : Math.Min(rest.Length, width))];
            text.Append(CultureInfo.InvariantCulture, $"{at:x4}: ");
            for (var column = 0; withHex && column < width; column++)
            {
                _ = column < row.Length ? text.Append(CultureInfo.InvariantCulture, $"{row[column]:x2} ") : text.Append("   ");
            }

            foreach (var value in row)
            {
                text.Append(value is >= 0x20 and < 0x7F ? (char)value : '.');
            }

            text.Append('\n');
            at += row.Length + (lineEnd >= 0 ? 2 : 0);
        }

        return text.ToString();
    }

    private static Descriptor Open(string path, CurlConsole console)
    {
        try
        {
            return path switch { "-" => console.Output, "%" => console.Error, _ => Descriptor.Open(path, "w") };
        }
        catch (IOException)
        {
            return console.Error;
        }
    }

    private string Time() => showsTime ? DateTime.Now.ToString("HH:mm:ss.ffffff ", CultureInfo.InvariantCulture) : "";

    private void Print(string text, bool isData = false)
    {
        using var turn = _lock.EnterScope();
        _isInData = isData;
        target.Print(text);
    }
}

internal enum TraceStyle { Verbose, Text, Hex }
