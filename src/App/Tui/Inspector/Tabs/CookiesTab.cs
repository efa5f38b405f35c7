using Workbench.App.Tui.Themes;
using Workbench.Engine.Requests;
using Workbench.Engine.Transfers;

namespace Workbench.App.Tui.Inspector.Tabs;

/// <summary>The cookies that a hop sent, and what became of those that it was given.</summary>
internal static class CookiesTab
{
    private const int ActionWidth = 10;

    public static void Write(Sheet sheet, Hop hop)
    {
        foreach (var cookie in Events(hop))
        {
            var role = cookie.Action switch
            {
                CookieAction.Set => Role.Success,
                CookieAction.Rejected => Role.Warning,
                CookieAction.Removed => Role.Muted,
                _ => Role.Info,
            };
            sheet.Hanging(ActionWidth, ($"{cookie.Action}".ToLowerInvariant().PadRight(ActionWidth), role),
                (cookie.Name, Role.HeaderName),
                ($"={sheet.Masking.Secret(cookie.Value)}", Role.Text),
                (cookie.Scope is null ? "" : $"  {cookie.Scope}", Role.Muted),
                (cookie.Reason is null ? "" : $"  {cookie.Reason}", Role.Warning));
            Jwt.DescribeAll(sheet, cookie.Value);
        }

        if (sheet.Lines.Count == 0)
        {
            sheet.Remark("No cookies were sent or set.");
        }
    }

    /// <summary>The jar reports what it did. Cookies given by hand, or offered with no jar, show only in the headers.</summary>
    public static IEnumerable<CookieEvent> Events(Hop hop)
    {
        var fromJar = hop.Cookies.Where(cookie => cookie.Action == CookieAction.Sent).Select(cookie => cookie.Name).ToHashSet();
        var byHand = Values(hop.Sent?.Headers, "Cookie").SelectMany(header => header.Split(';'))
            .Select(pair => Event(CookieAction.Sent, pair) with { Scope = "given in the request" })
            .Where(cookie => !fromJar.Contains(cookie.Name));
        var ignored = hop.Cookies.Any(cookie => cookie.Action != CookieAction.Sent)
            ? []
            : Values(hop.Response?.Headers, "Set-Cookie").Select(header =>
                Event(CookieAction.Rejected, header.Split(';')[0]) with { Reason = "cookies are off for this request" });
        return byHand.Concat(hop.Cookies).Concat(ignored);
    }

    private static IEnumerable<string> Values(ValueList<Field>? headers, string name) => headers?.ValuesOf(name) ?? [];

    private static CookieEvent Event(CookieAction action, string pair) =>
        pair.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var value]
            ? new(action, name, value)
            : new(action, "", pair.Trim());
}
