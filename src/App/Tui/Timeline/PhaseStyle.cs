using Workbench.App.Tui.Themes;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Timeline;

/// <summary>How a phase is drawn. Glyphs differ as well as colours.</summary>
internal static class PhaseStyle
{
    public static (string Glyph, Role Role) Of(PhaseKind kind) => Of(kind, Glyphs.Current);

    public static (string Glyph, Role Role) Of(PhaseKind kind, Glyphs glyphs) => kind switch
    {
        PhaseKind.Dns => (glyphs.PhaseDns, Role.PhaseDns),
        PhaseKind.Connect => (glyphs.PhaseConnect, Role.PhaseConnect),
        PhaseKind.Tls => (glyphs.PhaseTls, Role.PhaseTls),
        PhaseKind.Send => (glyphs.PhaseSend, Role.PhaseSend),
        PhaseKind.Wait => (glyphs.PhaseWait, Role.PhaseWait),
        PhaseKind.Receive => (glyphs.PhaseReceive, Role.PhaseReceive),
        _ => (glyphs.RetryWait, Role.RetryWait),
    };
}
