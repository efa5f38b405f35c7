using Workbench.App.Tui.Inspector.Tabs;
using Workbench.App.Tui.Timeline;
using Workbench.App.Tui.Viewer;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Protocols.Steps;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Inspector;

/// <summary>Which tabs a hop has, and what is on each.</summary>
internal static class InspectorTabs
{
    public const string Body = "Body";
    public const string Dialogue = "Dialogue";
    public const string Next = "Request";

    public static IReadOnlyList<string> Names { get; } =
        [Body, "Headers", "Sent", "Changes", "Timing", "TLS", "Cookies", "Wire", Dialogue];

    /// <summary>The first is the one to show until the user picks another.</summary>
    public static IReadOnlyList<Tab> Of(Hop? hop)
    {
        if (hop is not { Kind: HopKind.Step })
        {
            var cookies = hop is null ? 0 : CookiesTab.Events(hop).Count();
            return [.. Names.SkipLast(1).Select(name => new Tab(name, name == "Cookies" && cookies > 0 ? $"{cookies}" : null))];
        }

        var isConversation = hop.Method is Conversation.Messages or Conversation.Session or Conversation.Subscription;
        string[] names = hop.Capture?.Body.Length > 0 && !isConversation ? [Body, Dialogue] : [Dialogue, Body];
        return [.. names.Concat(hop.Response?.Headers.Count > 0 ? ["Headers"] : []).Concat(["Timing", "TLS", "Wire"])
            .Select(name => new Tab(name))];
    }

    /// <summary>A value that changes whenever the tab's lines would, so that they are not built for every frame.</summary>
    public static object Version(string tab, Hop hop, LiveTransfer transfer, int width) => tab switch
    {
        "Timing" => (hop.Times, hop.IsFinished ? default : transfer.Now, width),
        "Wire" => (Math.Min(hop.BytesSent, WireTab.MostBytes), Math.Min(hop.BytesReceived, WireTab.MostBytes), hop.Times),
        Dialogue => (hop.Dialogue, hop.IsFinished),
        _ => (hop.Times, hop.Sent, hop.Response, hop.Interim.Count, hop.Cookies.Count, hop.Connection, hop.Error),
    };

    public static List<StyledLine> Lines(string tab, Hop hop, LiveTransfer transfer, Masking masking, int width)
    {
        var sheet = new Sheet(masking);
        Action<Sheet, Hop> write = tab switch
        {
            "Headers" => HeadersTab.Write,
            "Sent" => SentTab.Write,
            "Changes" => (_, _) => ChangesTab.Write(sheet, hop, transfer.Hops),
            "Timing" => (_, _) => TimingTab.Write(sheet, hop, transfer.Now, width),
            "TLS" => TlsTab.Write,
            "Cookies" => CookiesTab.Write,
            "Wire" => WireTab.Write,
            Dialogue => DialogueTab.Write,
            _ => (_, _) => sheet.Remark(WhyNoBody(hop)),
        };
        write(sheet, hop);
        return sheet.Lines;
    }

    private static string WhyNoBody(Hop hop) => hop switch
    {
        { IsFinished: false } => hop.Response is null ? "Waiting for the response…" : "Waiting for the body…",
        { Response: null, Error: not null } => "No response came. The timeline says why.",
        { BodyBytesReceived: > 0 } => "The body of this hop was not kept.",
        { Kind: HopKind.Step } => "This step has no body.",
        { Location: not null } => "This redirect has no body. Its Location is under Headers.",
        _ => "The response has no body.",
    };
}
