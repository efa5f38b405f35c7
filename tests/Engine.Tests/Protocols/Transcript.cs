using System.Text;
using System.Threading.Channels;
using Workbench.Engine.Transfers;

namespace Workbench.Engine.Tests.Protocols;

/// <summary>What the timeline would show of a transfer in another protocol.</summary>
internal static class Transcript
{
    public static string Steps(this Sent sent) => string.Join(' ', sent.Hops.Select(hop => hop.Method));

    public static string[] Lines(this Hop hop) => [.. hop.Dialogue.Select(line =>
        line.Direction switch { Direction.Sent => "> ", Direction.Received => "< ", _ => "* " } + line.Text)];

    /// <summary>All that is kept of what we sent.</summary>
    public static string Kept(this Sent sent) => string.Concat(sent.Hops.Select(hop =>
        string.Concat(hop.Lines()) + hop.Url
        + Encoding.Latin1.GetString([.. hop.Capture.WireSent.ToArray(), .. hop.Capture.SentBody.ToArray()])));

    /// <summary>Lines that were typed on the screen, after which the person ends the conversation.</summary>
    public static ChannelReader<string> Typed(params string[] lines)
    {
        var channel = Channel.CreateUnbounded<string>();
        Array.ForEach(lines, line => channel.Writer.TryWrite(line));
        channel.Writer.Complete();
        return channel.Reader;
    }
}
