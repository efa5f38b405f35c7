namespace Workbench.App.Tui.Commands;

/// <summary>
/// Something that the user can do. Keys, the palette, the status bar, help and the keymap file all come from these.
/// </summary>
/// <param name="Id">Its name in the keymap file, such as <c>request.send</c>.</param>
/// <param name="Title">Its name in the palette and in help.</param>
internal sealed record Command(string Id, string Title, Action Run)
{
    /// <summary>The default keys, spelled as <see cref="Widgets.KeyNames"/> does.</summary>
    public IReadOnlyList<string> Keys { get; init; } = [];

    /// <summary>
    /// The keys work only inside a widget of this context; null is everywhere. The palette offers it regardless.
    /// </summary>
    public string? Context { get; init; }

    /// <summary>Whether it can be done now. If not, its keys pass on and the palette leaves it out.</summary>
    public Func<bool> Available { get; init; } = () => true;

    /// <summary>A word or two that puts it in the status bar while its keys work.</summary>
    public string? Brief { get; init; }

    /// <summary>Whether a command without a context also works while a dialog is open.</summary>
    public bool InDialogs { get; init; }
}
