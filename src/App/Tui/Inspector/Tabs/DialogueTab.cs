using Workbench.App.Tui.Themes;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Inspector.Tabs;

/// <summary>The commands and replies of a step, or the messages of a conversation, each with its time.</summary>
internal static class DialogueTab
{
    private const int TextStart = 11;

    public static void Write(Sheet sheet, Hop hop)
    {
        foreach (var line in hop.Dialogue)
        {
            var (arrow, role) = line.Direction switch
            {
                Direction.Sent => (Glyphs.Current.Right, Role.Accent),
                Direction.Received => (Glyphs.Current.Left, Role.Text),
                _ => (Glyphs.Current.Separator, Role.Muted),
            };
            var message = sheet.Masking.Body(line.Text).Replace("\r\n", "\n", StringComparison.Ordinal).TrimEnd('\n');
            foreach (var (index, text) in message.Split('\n').Index())
            {
                sheet.Hanging(TextStart,
                    (index == 0 ? $"{line.At.TotalSeconds,8:0.000} " : new string(' ', TextStart), Role.Faint),
                    (index == 0 ? $"{arrow} " : "", line.Direction == Direction.Received ? Role.Success : role), (text, role));
            }
        }

        if (sheet.Lines.Count == 0)
        {
            sheet.Remark(hop.IsFinished ? "Nothing was said in this step." : "Nothing has been said yet.");
        }
    }
}
