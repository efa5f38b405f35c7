using Workbench.App.Tui.Themes;
using Workbench.App.Tui.Widgets;

namespace Workbench.App.Tui.Window;

/// <summary>
/// Puts a letter on every place that the keyboard can go to. The next key goes there, or puts the letters away.
/// </summary>
internal sealed class JumpLabels
{
    private const string Spare = "dfgjklexzyiqwoasbchmnprtuv567890";

    public bool IsShown { get; set; }

    public void Draw(Surface surface)
    {
        var canvas = new Canvas(surface);
        foreach (var (label, target) in IsShown ? Assign(surface) : [])
        {
            canvas.Write(target.Place.X, target.Place.Y, $"{label}", Role.JumpLabel, on: Role.Text);
            surface.Cursor = null;
        }
    }

    public void Go(Surface surface, string key)
    {
        IsShown = false;
        if (key is [var label] && Assign(surface).TryGetValue(label, out var target))
        {
            target.Go();
        }
    }

    /// <summary>
    /// Each letter goes to the first that asks for it, and the rest take what is left, so labels keep their places.
    /// </summary>
    private static Dictionary<char, JumpTarget> Assign(Surface surface)
    {
        var labels = new Dictionary<char, JumpTarget>();
        var waiting = surface.JumpTargets.Where(target => !labels.TryAdd(target.Label, target)).ToList();
        foreach (var (label, target) in Spare.Except(labels.Keys).ToList().Zip(waiting))
        {
            labels[label] = target;
        }

        return labels;
    }
}
