using Workbench.App.Tui.Themes;

namespace Workbench.App.Tui.Widgets;

/// <summary>A column of a <see cref="RowEditor{T}"/>. Its title is the placeholder of its empty cells.</summary>
internal sealed record Column<T>(string Title, Func<T, string> Get, Func<T, string, T> Set)
{
    /// <summary>A fixed width. Without one, the column takes a share of what is left, by <see cref="Weight"/>.</summary>
    public int Width { get; init; }

    public int Weight { get; init; } = 1;
    public Role Role { get; init; }

    /// <summary>Makes the cell a choice instead of text.</summary>
    public IReadOnlyList<string>? Choices { get; init; }

    public Func<T, bool> IsSecret { get; init; } = _ => false;
    public Func<T, bool> AppliesTo { get; init; } = _ => true;

    /// <summary>Paints over the column's own role and its mask.</summary>
    public Painter? Paint { get; init; }

    public Func<T, string, Completions?>? Complete { get; init; }

    /// <summary>A column of a few named values, which it reads and writes by their index.</summary>
    public static Column<T> Choice(string title, string[] names, Func<T, int> get, Func<T, int, T> set) =>
        new(title, row => names[get(row)], (row, name) => set(row, names.IndexOf(name)))
        {
            Width = names.Max(name => name.Length) + 3,
            Role = Role.Muted,
            Choices = names,
        };

    public Painter PainterOf(T row) => (text, roles) =>
    {
        roles.Fill(IsSecret(row) ? Role.Secret : Role);
        Paint?.Invoke(text, roles);
    };

    /// <summary>Draws a cell that is not being edited, all in <paramref name="tone"/> if one is given.</summary>
    public void Draw(Canvas cell, T row, Role? tone)
    {
        if (tone == Role.Placeholder)
        {
            cell.WriteFit(0, 0, Title, Role.Placeholder);
            return;
        }

        var text = Get(row);
        var roles = TextBox.RolesOf(text, PainterOf(row));
        foreach (ref var role in roles.AsSpan())
        {
            role = role == Role.Secret ? role : tone ?? role;
        }

        cell.WritePainted(0, 0, TextWidth.Fit(text, cell.Width), roles);
    }
}
