using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;
using Workbench.Engine.Requests;

namespace Workbench.App.Tui.Composer;

/// <summary>The four switches under the URL. They show what would be sent, whether the request or a folder says so.</summary>
internal sealed class ToggleStrip(Shell shell, AuthTab auth) : Widget
{
    public override void Draw(Canvas canvas)
    {
        var (redirects, retry) = (shell.Draft.Effective.Request.Redirects, shell.Draft.Effective.Request.Retry);
        var most = redirects.Max < 0 ? "no limit" : $"{redirects.Max ?? RedirectOptions.DefaultMax}";
        (string Id, string Name, bool IsOn, string? Detail)[] all =
        [
            ("toggle.redirects", "Redirects", redirects.Follow, most),
            ("toggle.retry", "Retry", retry.Enabled, $"{retry.Count ?? RetryOptions.DefaultCount}"),
            ("toggle.auth", "Auth", auth.IsOn, auth.Summary),
            ("toggle.step", "Step", shell.Sending.Stepping, null),
        ];
        var (x, isRoomy) = (1, canvas.Width >= 66);
        foreach (var (id, name, isOn, detail) in all.Where(toggle => shell.Commands[toggle.Id].Available()))
        {
            var start = x;
            if (shell.Commands.KeysOf(shell.Commands[id]) is [var key, ..])
            {
                x = canvas.Write(x, 0, KeyNames.Short(key), Role.Key) + 1;
            }

            x = canvas.Write(x, 0, isOn ? Glyphs.Current.On : Glyphs.Current.Off, isOn ? Role.ToggleOn : Role.ToggleOff) + 1;
            x = canvas.Write(x, 0, name, isOn ? Role.Text : Role.Muted);
            x = isOn && isRoomy && detail is not null ? canvas.Write(x + 1, 0, detail, Role.Accent) : x;
            canvas.Slice(start, 0, x - start, 1).OnClick(() => shell.Commands.Run(id));
            x += isRoomy ? 3 : 1;
        }
    }
}
